/// Matches large patterns by backtracking over their candidates, and counts what nothing reads.
@NullMarked
package dev.kindred.engine.subgraph;

import org.jspecify.annotations.NullMarked;
