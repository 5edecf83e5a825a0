/// Language-neutral plans: graph patterns, relational operators and expressions. A front end
/// translates its language to a [Query], and supplies its own functions and order of terms.
@NullMarked
package dev.kindred.algebra;

import org.jspecify.annotations.NullMarked;
