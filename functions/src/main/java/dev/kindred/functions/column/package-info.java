/// The values of an expression for a batch of rows, in primitive arrays: numbers, times, truth
/// values, and text as slices of UTF-8.
@NullMarked
package dev.kindred.functions.column;

import org.jspecify.annotations.NullMarked;
