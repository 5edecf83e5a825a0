/// The operators that read the graph: scan, expand, check, intersect, count and closure.
@NullMarked
package dev.kindred.engine.match;

import org.jspecify.annotations.NullMarked;
