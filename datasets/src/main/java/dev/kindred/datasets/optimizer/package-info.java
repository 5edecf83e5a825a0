/// Measures the optimizer as the GPL paper's evaluation does: the accuracy of its estimates, its
/// plan against every other order, and the time that planning takes.
@NullMarked
package dev.kindred.datasets.optimizer;

import org.jspecify.annotations.NullMarked;
