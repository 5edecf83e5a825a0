package dev.kindred.enumerator.physical;

import dev.kindred.algebra.Variable;
import org.jspecify.annotations.Nullable;

/// Where an operator finds an id: in a variable's column, or else in `id`.
public record Slot(@Nullable Variable variable, long id) {}
