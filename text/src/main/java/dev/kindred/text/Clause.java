package dev.kindred.text;

import java.util.List;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.Query;

/// A parsed search. A `field` is the name before a colon, or empty.
sealed interface Clause {
  /// A word or a phrase, which is yet to be analysed for each language.
  record Words(String field, String text, boolean quoted, int slop) implements Clause {}

  /// A wildcard, range, regular expression or fuzzy word, which is matched with unstemmed words.
  record Pattern(String field, Query query) implements Clause {}

  record Boosted(Clause clause, float boost) implements Clause {}

  record Group(List<Member> members) implements Clause {}

  record Member(Clause clause, BooleanClause.Occur occur) {}
}
