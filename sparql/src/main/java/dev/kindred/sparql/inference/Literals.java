package dev.kindred.sparql.inference;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.typestats.IdRanges;
import org.jspecify.annotations.Nullable;

/// Finds the ids that cannot be subjects: those of literals and triple terms. Recent terms have to
/// be decoded for that, which is done once for all the states of a store. Safe for many threads.
final class Literals {
  private volatile @Nullable Known known;

  /// Those below `end`, in the states of one [Graph#numbering].
  private record Known(long numbering, long end, IdRanges ids) {}

  IdRanges of(Graph graph) {
    Known before = known;
    if (before == null || before.numbering() != graph.numbering()) {
      IdRanges.Builder ids = new IdRanges.Builder();
      for (Kind kind : graph.kinds().list()) {
        if (!kind.category().isResource() && kind.category() != Kind.Category.RECENT) {
          ids.add(kind.first(), kind.end());
        }
      }
      before = new Known(graph.numbering(), graph.kinds().firstRecent(), ids.build());
    }
    long end = graph.dictionary().size();
    if (end <= before.end()) {
      return before.ids().within(0, end);
    }
    IdRanges.Builder ids = new IdRanges.Builder();
    ids.add(before.ids());
    Dictionary.Decoder decoder = graph.dictionary().decoder();
    for (long id = before.end(); id < end; id++) {
      if (decoder.decode(id).tag() > TermBuffer.IRI) {
        ids.add(id, id + 1);
      }
    }
    Known now = new Known(graph.numbering(), end, ids.build());
    known = now;
    return now.ids();
  }
}
