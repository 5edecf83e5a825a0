/// The functions and operators of the query languages. Each has an exact definition on single
/// terms, and the common ones also have a kernel, which computes a whole column at once.
@NullMarked
package dev.kindred.functions;

import org.jspecify.annotations.NullMarked;
