package dev.kindred.cypher.path;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.store.view.Way;
import java.util.List;

/// A chain of relationships, its *unit*, that a path repeats from `min` to `max` times.
///
/// @param legs the ways from left to right that each relationship of the unit may take
/// @param max [Integer#MAX_VALUE] for any number
/// @param elements what the conditions call the unit's nodes and relationships, in turn
/// @param conditions what each repetition must meet
/// @param junction the node at which the next segment takes over
/// @param junctionConditions what that node must meet
public record Segment(
    List<List<Way>> legs,
    int min,
    int max,
    List<Variable> elements,
    List<Expr> conditions,
    Variable junction,
    List<Expr> junctionConditions) {}
