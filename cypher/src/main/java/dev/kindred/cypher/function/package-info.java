/** Cypher's operators, functions and aggregates, as the engine calls them. */
@NullMarked
package dev.kindred.cypher.function;

import org.jspecify.annotations.NullMarked;
