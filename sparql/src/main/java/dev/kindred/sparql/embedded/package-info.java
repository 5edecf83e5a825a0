/// The embedded API: a store as a Jena `Dataset`. [Kindred] is its one public class.
@NullMarked
package dev.kindred.sparql.embedded;

import org.jspecify.annotations.NullMarked;
