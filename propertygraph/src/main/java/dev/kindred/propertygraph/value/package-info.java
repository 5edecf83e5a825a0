/** Cypher's values: how they compare, and how they are carried through the engine as terms. */
@NullMarked
package dev.kindred.propertygraph.value;

import org.jspecify.annotations.NullMarked;
