package dev.kindred.cypher.path;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.Expr;
import java.util.List;

/// A condition on some of the elements of a unit.
///
/// @param number tells the checks of one automaton apart
/// @param elements the unit's variables: its nodes at the even places, and its relationships
record Check(int number, Expr condition, List<Variable> elements, boolean readsNodes) {}
