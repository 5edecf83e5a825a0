/** A store's default graph, read and changed as a property graph. */
@NullMarked
package dev.kindred.propertygraph.graph;

import org.jspecify.annotations.NullMarked;
