/** Holds TinkerPop's own steps to a query's limits of time and memory. */
@NullMarked
package dev.kindred.gremlin.limit;

import org.jspecify.annotations.NullMarked;
