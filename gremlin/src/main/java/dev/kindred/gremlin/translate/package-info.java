/// Turns what has been read of a traversal into a query of the algebra, for one state of the graph.
@NullMarked
package dev.kindred.gremlin.translate;

import org.jspecify.annotations.NullMarked;
