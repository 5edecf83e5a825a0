package dev.kindred.text;

import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.lucene.analysis.Analyzer;

/// A parsed search string, in Lucene's syntax. It belongs to no store, and is safe for many
/// threads.
public final class TextSearch {
  /// Lucene logs advice on Java's flags, on which a user cannot act. A logger keeps its level only
  /// while something holds it.
  private static final Logger LUCENE = Logger.getLogger("org.apache.lucene");

  final Clause clause;
  private final Set<String> fields;

  private TextSearch(Clause clause, Set<String> fields) {
    this.clause = clause;
    this.fields = fields;
  }

  /// Parses a search, or throws a `KindredException` with the place and the cause.
  public static TextSearch parse(String text) {
    quietLucene();
    try (Analyzer plain = new Languages.Plain()) {
      SearchParser parser = new SearchParser(text, plain);
      return new TextSearch(parser.read(), Set.copyOf(parser.fields));
    }
  }

  /// The names that stand before a colon, as in `title:matrix`.
  public Set<String> fields() {
    return fields;
  }

  static void quietLucene() {
    if (LUCENE.getLevel() == null) {
      LUCENE.setLevel(Level.SEVERE);
    }
  }
}
