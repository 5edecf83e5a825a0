/// The store: a folder of immutable, memory-mapped generations, read through [Snapshot]s. It knows
/// no query language.
@NullMarked
package dev.kindred.store;

import org.jspecify.annotations.NullMarked;
