/** Predicates that are derived in memory from stored ones, and read as those are. */
@NullMarked
package dev.kindred.store.view;

import org.jspecify.annotations.NullMarked;
