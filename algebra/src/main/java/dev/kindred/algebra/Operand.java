package dev.kindred.algebra;

/// What may stand at a position of an [Edge].
public sealed interface Operand extends Expression permits Variable, Constant {}
