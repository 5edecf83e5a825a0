/// The operators that combine and reshape rows: joins, grouping, sorting and slices.
@NullMarked
package dev.kindred.engine.relational;

import org.jspecify.annotations.NullMarked;
