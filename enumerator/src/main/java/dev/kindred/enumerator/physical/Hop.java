package dev.kindred.enumerator.physical;

import dev.kindred.algebra.Edge;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.GraphScope;

/// An edge as it is read: from `source` along `predicate`, both of which are known by then.
public record Hop(
    Edge edge, Slot source, Slot predicate, Slot target, Direction direction, GraphScope scope) {}
