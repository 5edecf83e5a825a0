package dev.kindred.text;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.graph.Dictionary;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.MultiReader;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.jspecify.annotations.Nullable;

/// The literals that a predicate has gained in any version of one delta, in an index on the heap.
/// It only grows, and does so when a search needs it to.
final class RecentLiterals {
  private static final int KEPT_VERSIONS = 8;

  private final long predicate;
  private final GenerationIndex.Stored stored;
  private final Languages languages;
  private final Map<Long, Integer> places = new ConcurrentHashMap<>();

  /// Kept so that the steps of one query agree on scores while others write.
  private final SequencedMap<Long, Corpus> byVersion = new LinkedHashMap<>(16, 0.75f, true);

  private long[] ids = new long[16];
  private @Nullable IndexWriter writer;
  private Corpus newest;
  private volatile boolean isIndexing;

  RecentLiterals(long predicate, GenerationIndex.Stored stored, Languages languages) {
    this.predicate = predicate;
    this.stored = stored;
    this.languages = languages;
    newest = new Corpus(stored.reader(), stored.ids(), ids, places);
  }

  Corpus corpus(DeltaGraph graph, Evaluation limits) throws IOException {
    if (isIndexing) {
      limits.beforeWaiting();
    }
    synchronized (this) {
      try {
        return catchUp(graph, limits);
      } finally {
        isIndexing = false;
      }
    }
  }

  private Corpus catchUp(DeltaGraph graph, Evaluation limits) throws IOException {
    Corpus known = byVersion.get(graph.version());
    if (known != null) {
      return known;
    }
    Dictionary.Decoder decoder = graph.dictionary().decoder();
    for (long id : graph.newObjects(predicate)) {
      if (!places.containsKey(id)) {
        limits.beforeWaiting();
        isIndexing = true;
        limits.checkCancelled();
        add(decoder, id);
      }
    }
    if (writer != null && stored.ids().length + places.size() > newest.getIndexReader().maxDoc()) {
      // A reader on the heap needs no closing, and a commit keeps the writer from tracking it.
      writer.commit();
      DirectoryReader recent = DirectoryReader.open(writer.getDirectory());
      newest = new Corpus(new MultiReader(stored.reader(), recent), stored.ids(), ids, places);
    }
    byVersion.put(graph.version(), newest);
    if (byVersion.size() > KEPT_VERSIONS) {
      byVersion.remove(byVersion.firstEntry().getKey());
    }
    return newest;
  }

  private void add(Dictionary.Decoder decoder, long id) throws IOException {
    if (writer == null) {
      writer = Literals.writer(new ByteBuffersDirectory(), languages);
    }
    if (Literals.add(writer, decoder, id)) {
      int place = places.size();
      if (place == ids.length) {
        ids = Arrays.copyOf(ids, 2 * place);
      }
      ids[place] = id;
      places.put(id, place);
    }
  }
}
