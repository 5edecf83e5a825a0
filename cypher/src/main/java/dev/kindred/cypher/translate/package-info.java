/** Turns clauses into algebra plans for one snapshot, and checks their scopes and types. */
@NullMarked
package dev.kindred.cypher.translate;

import org.jspecify.annotations.NullMarked;
