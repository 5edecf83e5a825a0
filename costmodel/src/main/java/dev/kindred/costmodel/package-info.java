/// Turns counts into wall-clock time. [ListWork], [RowWork] and [NetworkWork] say how much [Work]
/// an operator does for some counts of rows and neighbours, and [Coefficients] price it. That gives
/// the *warm* time, of a plan that has just run. [FirstRun] adds what a plan's first run takes
/// more.
@NullMarked
package dev.kindred.costmodel;

import org.jspecify.annotations.NullMarked;
