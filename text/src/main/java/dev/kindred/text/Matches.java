package dev.kindred.text;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.graph.Neighbours;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/// One search of some predicates in one snapshot. For one thread.
public final class Matches {
  /// What [#score] gives for a literal that does not match.
  public static final float NO_MATCH = -1;

  private final List<Part> parts;
  private final Evaluation limits;
  private final Map<Place, Cursor> cursors = new HashMap<>();

  /// The search of one predicate, and the subjects of each of its objects.
  record Part(long predicate, Corpus corpus, Weight weight, Neighbours subjects) {
    int size() {
      return corpus.getIndexReader().maxDoc();
    }

    boolean has(long literal) {
      return subjects.locate(literal).size() > 0;
    }
  }

  private record Place(long predicate, int leaf) {}

  /// A scorer, and the last document that it was asked about.
  private record Cursor(@Nullable Scorer scorer, int asked) {}

  Matches(List<Part> parts, Evaluation limits) {
    this.parts = parts;
    this.limits = limits;
  }

  /// Whether the search has a word to look for.
  boolean hasWords() {
    return !parts.isEmpty();
  }

  /// About how many literals match, without listing them. It proves nothing.
  public long estimate() {
    try {
      long count = 0;
      for (Part part : parts) {
        for (LeafReaderContext leaf : part.corpus().getIndexReader().leaves()) {
          ScorerSupplier scorers = part.weight().scorerSupplier(leaf);
          count += scorers == null ? 0 : Math.min(scorers.cost(), leaf.reader().maxDoc());
        }
      }
      return count;
    } catch (IOException e) {
      throw TextIndex.failure(e);
    }
  }

  /// The matching literals that the snapshot has, in any graph, each once for each predicate.
  public Hits hits() {
    try {
      Hits hits = new Hits(parts, limits);
      int first = 0;
      int count = 0;
      for (Part part : parts) {
        for (LeafReaderContext leaf : part.corpus().getIndexReader().leaves()) {
          limits.checkCancelled();
          Scorer scorer = part.weight().scorer(leaf);
          if (scorer == null) {
            continue;
          }
          DocIdSetIterator documents = scorer.iterator();
          while (documents.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
            hits.add(first + leaf.docBase + documents.docID(), scorer.score());
            if (++count % 1024 == 0) {
              limits.checkCancelled();
            }
          }
        }
        first = Math.addExact(first, part.size());
      }
      return hits;
    } catch (IOException e) {
      throw TextIndex.failure(e);
    }
  }

  /// The score that [#hits] gives an object of a predicate, or [#NO_MATCH]. Ascending literals are
  /// the cheapest.
  public float score(long predicate, long literal) {
    try {
      for (Part part : parts) {
        int document = part.predicate() == predicate ? part.corpus().document(literal) : -1;
        if (document >= 0) {
          float score = score(part, document);
          return score != NO_MATCH && part.has(literal) ? score : NO_MATCH;
        }
      }
      return NO_MATCH;
    } catch (IOException e) {
      throw TextIndex.failure(e);
    }
  }

  private float score(Part part, int document) throws IOException {
    List<LeafReaderContext> leaves = part.corpus().getIndexReader().leaves();
    LeafReaderContext leaf = leaves.get(ReaderUtil.subIndex(document, leaves));
    int target = document - leaf.docBase;
    Place place = new Place(part.predicate(), leaf.ord);
    Cursor cursor = cursors.get(place);
    Scorer scorer;
    if (cursor == null || (cursor.scorer() != null && cursor.asked() > target)) {
      limits.checkCancelled();
      scorer = part.weight().scorer(leaf);
    } else {
      scorer = cursor.scorer();
    }
    cursors.put(place, new Cursor(scorer, target));
    if (scorer == null) {
      return NO_MATCH;
    }
    int found = scorer.docID() < target ? scorer.iterator().advance(target) : scorer.docID();
    return found == target ? scorer.score() : NO_MATCH;
  }
}
