/// Translates Jena's algebra of a query to Kindred's, without optimizing.
@NullMarked
package dev.kindred.sparql.translate;

import org.jspecify.annotations.NullMarked;
