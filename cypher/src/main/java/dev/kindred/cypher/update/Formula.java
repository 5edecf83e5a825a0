package dev.kindred.cypher.update;

import dev.kindred.propertygraph.value.Value;

/// An expression that has been compiled for a [Program]'s rows.
interface Formula {
  Value of(Run run, Value[] row);
}
