/// Searches for paths of variable length, on ids.
///
/// A *trail* is a path that uses no relationship twice, and is what Cypher matches. A *walk* may
/// repeat them. A pattern becomes an [Automaton]. A [Ball] finds the shortest walks from one end by
/// breadth-first search, and [Trails] lists trails depth first, guided by the other end's ball.
/// [Selection] puts the two together for the shortest trails. The engine calls a [Traversal].
@NullMarked
package dev.kindred.cypher.path;

import org.jspecify.annotations.NullMarked;
