/// Writes results from the dictionary's bytes, with no object for a term or a row.
@NullMarked
package dev.kindred.sparql.results;

import org.jspecify.annotations.NullMarked;
