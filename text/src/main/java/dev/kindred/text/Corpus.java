package dev.kindred.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;

/// The literals that a predicate may have in one snapshot: the generation's, and then the delta's.
final class Corpus extends IndexSearcher {
  /// The fields of words that any of them has.
  final List<String> fields = new ArrayList<>(List.of(Languages.PLAIN));

  private final long[] stored;
  private final long[] recent;
  private final Map<Long, Integer> recentPlaces;

  Corpus(IndexReader reader, long[] stored, long[] recent, Map<Long, Integer> recentPlaces) {
    super(reader);
    this.stored = stored;
    this.recent = recent;
    this.recentPlaces = recentPlaces;
    setQueryCache(null);
    for (FieldInfo field : FieldInfos.getMergedFieldInfos(reader)) {
      if (field.getIndexOptions() == IndexOptions.DOCS_AND_FREQS_AND_POSITIONS
          && !field.name.equals(Languages.PLAIN)) {
        fields.add(field.name);
      }
    }
  }

  long literal(int document) {
    return document < stored.length ? stored[document] : recent[document - stored.length];
  }

  /// A literal's document, or -1.
  int document(long literal) {
    int found = Arrays.binarySearch(stored, literal);
    if (found >= 0) {
      return found;
    }
    Integer place = recentPlaces.get(literal);
    return place == null || stored.length + place >= getIndexReader().maxDoc()
        ? -1
        : stored.length + place;
  }

  /// Leaves out Lucene's count of clauses, which would count a word once for each language.
  @Override
  public Query rewrite(Query original) throws IOException {
    Query query = original;
    for (Query next = query.rewrite(this); !next.equals(query); next = query.rewrite(this)) {
      query = next;
    }
    return query;
  }
}
