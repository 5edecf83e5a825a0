/// Predicts wall-clock time. Each operator states its [Work], and [Coefficients] price it.
@NullMarked
package dev.kindred.costmodel;

import org.jspecify.annotations.NullMarked;
