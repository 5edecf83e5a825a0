/// Constraints on the default graph, which hold whichever language writes to it.
///
/// A constraint is about its *members*: the vertices of a class, or the edges of a predicate. Their
/// values under some predicates, the *keys*, must be there, or be unlike any other member's, or
/// both. A member's values lie on its *holders*: a vertex itself, and an edge's reifiers.
@NullMarked
package dev.kindred.store.constraint;

import org.jspecify.annotations.NullMarked;
