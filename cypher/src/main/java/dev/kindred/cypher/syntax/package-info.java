/** Cypher's syntax tree, and its making from the ANTLR parser's. */
@NullMarked
package dev.kindred.cypher.syntax;

import org.jspecify.annotations.NullMarked;
