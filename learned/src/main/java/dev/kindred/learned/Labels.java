package dev.kindred.learned;

import dev.kindred.store.file.Bytes;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.term.TermBuffer;
import java.util.HashMap;
import java.util.Map;

/// Names kinds and predicates by hashes of their terms' text, which outlive a compaction's new ids.
/// For one thread.
final class Labels {
  private final Graph graph;
  private final Dictionary.Decoder decoder;
  private final Map<Long, Long> known = new HashMap<>();

  Labels(Graph graph) {
    this.graph = graph;
    this.decoder = graph.dictionary().decoder();
  }

  /// A view's predicates have no term, and share the label zero.
  long ofTerm(long id) {
    return id < 0 ? 0 : known.computeIfAbsent(id, this::hash);
  }

  long ofKindOf(long id) {
    return ofKind(graph.kinds().get(graph.kinds().indexOf(id)));
  }

  long ofKind(Kind kind) {
    long label = Bytes.mix((kind.category().name() + kind.datatype()).hashCode());
    // A sum, since the signature's order is that of its ids.
    for (long id : kind.signature()) {
      label += Bytes.mix(ofTerm(id));
    }
    return label;
  }

  private long hash(long id) {
    TermBuffer term = decoder.decode(id);
    return Bytes.hash(term.bytes(), term.length());
  }
}
