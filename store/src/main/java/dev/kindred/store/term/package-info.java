/// RDF terms, the byte form in which they are stored, hashed and sorted, and the rules that a new
/// one must follow.
@NullMarked
package dev.kindred.store.term;

import org.jspecify.annotations.NullMarked;
