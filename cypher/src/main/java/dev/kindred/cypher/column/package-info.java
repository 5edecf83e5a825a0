/// Computes Cypher's expressions for a batch of rows at once, from the kernels that SPARQL uses and
/// a few of its own.
///
/// Nothing here throws for a value. A row that may be an error is left odd, and the row evaluator
/// then does the whole expression for it. So every branch can be computed for every row, and an
/// error still arises only where CASE, AND or OR reaches it.
@NullMarked
package dev.kindred.cypher.column;

import org.jspecify.annotations.NullMarked;
