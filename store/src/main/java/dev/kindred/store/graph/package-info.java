/// The narrow interface through which the optimizer and the engine read a graph: its dictionary,
/// its kinds and its adjacency.
@NullMarked
package dev.kindred.store.graph;

import org.jspecify.annotations.NullMarked;
