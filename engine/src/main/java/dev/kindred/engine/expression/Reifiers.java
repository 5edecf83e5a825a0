package dev.kindred.engine.expression;

import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.graph.TripleTerms;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;

/// Finds the reifiers of a batch of triples, in the default graph.
final class Reifiers {
  /// Stands for the reifier of a triple that has none.
  static final long ABSENT = -2;

  private final Terms terms;
  private final TripleTerms triples;
  private final Neighbours reader;
  private final long[] found;
  private final long[] starts;
  private final long[] ends;

  Reifiers(Worker worker) {
    Graph graph = worker.graph();
    long reifies = graph.dictionary().find(new Term.Iri(Vocabulary.RDF_REIFIES));
    this.terms = worker.terms();
    this.triples = graph.dictionary().tripleTerms(graph.kinds());
    this.reader = graph.adjacency(reifies, Direction.BACKWARD, GraphScope.DEFAULT).neighbours();
    this.found = new long[worker.capacity()];
    this.starts = new long[worker.capacity()];
    this.ends = new long[worker.capacity()];
  }

  /// Each triple's one reifier, or [#ABSENT]. It is [Dictionary#NONE] where there are several, or
  /// where a part is not stored.
  long[] of(long[] subjects, long[] predicates, long[] objects, int count) {
    for (int row = 0; row < count; row++) {
      found[row] = Dictionary.NONE;
      if (terms.isStored(subjects[row])
          && terms.isStored(predicates[row])
          && terms.isStored(objects[row])) {
        long triple = triples.find(subjects[row], predicates[row], objects[row]);
        found[row] = triple == Dictionary.NONE ? ABSENT : triple;
      }
    }
    for (int from = 0, to; from < count; from = to) {
      to = reader.locate(found, from, count, starts, ends);
      for (int row = from; row < to; row++) {
        if (found[row] >= 0) {
          long size = ends[row] - starts[row];
          found[row] =
              size == 0 ? ABSENT : size == 1 ? reader.neighbour(starts[row]) : Dictionary.NONE;
        }
      }
    }
    return found;
  }
}
