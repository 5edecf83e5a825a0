package dev.kindred.algebra;

import java.util.List;

/// A plan, the variables that its caller reads, and the order of terms in its language.
public record Query(Plan plan, List<Variable> columns, TermOrder order) {}
