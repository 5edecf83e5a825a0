/// Times the engine's real operators on patterns drawn from a store's own data, and fits the cost
/// model's coefficients to those times.
@NullMarked
package dev.kindred.profiler;

import org.jspecify.annotations.NullMarked;
