/// Columns of numbers, each stored at the width that its range needs.
@NullMarked
package dev.kindred.store.column;

import org.jspecify.annotations.NullMarked;
