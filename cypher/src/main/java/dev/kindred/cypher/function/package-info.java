/** Cypher's operators, functions, aggregates and traversals, as the engine calls them. */
@NullMarked
package dev.kindred.cypher.function;

import org.jspecify.annotations.NullMarked;
