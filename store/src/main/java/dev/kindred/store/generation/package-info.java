/// Reads one immutable generation of a store from its mapped files. `docs/file-format.md` gives
/// their layout.
@NullMarked
package dev.kindred.store.generation;

import org.jspecify.annotations.NullMarked;
