/// Functions on whole columns. A kernel does the usual rows in a tight loop, and defers the rest to
/// the function's exact definition, so languages whose rules differ only there can share it.
@NullMarked
package dev.kindred.functions.kernel;

import org.jspecify.annotations.NullMarked;
