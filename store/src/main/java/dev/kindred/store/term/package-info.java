/// RDF terms, and the byte form in which they are stored, hashed and sorted.
@NullMarked
package dev.kindred.store.term;

import org.jspecify.annotations.NullMarked;
