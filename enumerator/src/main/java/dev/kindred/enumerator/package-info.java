/// Turns an algebra plan into a physical one. [Planner] places the relational operators, and hands
/// each pattern to the search in `dev.kindred.enumerator.search`.
@NullMarked
package dev.kindred.enumerator;

import org.jspecify.annotations.NullMarked;
