/// SPARQL Update, and the operations on whole graphs that the Graph Store Protocol shares with it.
@NullMarked
package dev.kindred.sparql.update;

import org.jspecify.annotations.NullMarked;
