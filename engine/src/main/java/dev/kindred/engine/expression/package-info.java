/// Evaluates expressions a column at a time. Ids become typed columns at the leaves, kernels
/// compute on those, and only a result that is kept becomes an id again.
@NullMarked
package dev.kindred.engine.expression;

import org.jspecify.annotations.NullMarked;
