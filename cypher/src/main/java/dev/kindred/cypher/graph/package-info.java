/** A store's default graph, read and changed as a property graph. */
@NullMarked
package dev.kindred.cypher.graph;

import org.jspecify.annotations.NullMarked;
