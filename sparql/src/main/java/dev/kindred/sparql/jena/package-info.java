/// Where Kindred's terms meet Jena's.
@NullMarked
package dev.kindred.sparql.jena;

import org.jspecify.annotations.NullMarked;
