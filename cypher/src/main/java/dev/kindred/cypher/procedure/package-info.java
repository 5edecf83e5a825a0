/** The procedures that CALL runs, and the tables that SHOW lists. */
@NullMarked
package dev.kindred.cypher.procedure;

import org.jspecify.annotations.NullMarked;
