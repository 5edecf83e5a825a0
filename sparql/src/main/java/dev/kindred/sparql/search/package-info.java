/// Jena's `text:query`, as a relation over the store's text index.
@NullMarked
package dev.kindred.sparql.search;

import org.jspecify.annotations.NullMarked;
