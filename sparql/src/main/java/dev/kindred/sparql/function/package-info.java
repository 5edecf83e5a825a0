/// SPARQL's values for the engine: its functions, through Jena's library, its aggregates and its
/// order of terms.
@NullMarked
package dev.kindred.sparql.function;

import org.jspecify.annotations.NullMarked;
