/// Builds a generation from a stream of quads, with a heap that does not bound the data.
///
/// Terms get *provisional* numbers as they arrive, and the quads are spooled as those numbers. Then
/// the edges are grouped by predicate, the terms are sorted into kinds to get their ids, and each
/// predicate is renumbered, sorted and written. Whatever grows with the data lies in [Scratch]
/// space, but for the slots of the term table.
@NullMarked
package dev.kindred.store.load;

import org.jspecify.annotations.NullMarked;
