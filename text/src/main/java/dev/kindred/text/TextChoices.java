package dev.kindred.text;

import dev.kindred.store.Transaction;
import dev.kindred.store.graph.Metadata;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/// Which predicates a store indexes. One stays indexed while any choice names it. This class loads
/// nothing of Lucene.
public final class TextChoices {
  private static final String DIRECT = "text/predicate/";
  private static final String NAMED = "text/named/";

  private TextChoices() {}

  /// A choice with a name, as Cypher makes them.
  ///
  /// @param predicates their IRIs
  public record Named(String name, List<String> predicates) {}

  /// The IRIs of all the indexed predicates.
  public static SortedSet<String> predicates(Metadata metadata) {
    SortedSet<String> all = direct(metadata);
    named(metadata).forEach(choice -> all.addAll(choice.predicates()));
    return all;
  }

  /// The IRIs of those that were chosen by [#add].
  public static SortedSet<String> direct(Metadata metadata) {
    SortedSet<String> chosen = new TreeSet<>();
    for (String name : metadata.entries().keySet()) {
      if (name.startsWith(DIRECT)) {
        chosen.add(name.substring(DIRECT.length()));
      }
    }
    return chosen;
  }

  /// The named choices, in order of name.
  public static List<Named> named(Metadata metadata) {
    List<Named> choices = new ArrayList<>();
    for (Map.Entry<String, String> entry : metadata.entries().entrySet()) {
      if (entry.getKey().startsWith(NAMED)) {
        // Some stores have a second line, which nothing needs.
        String predicates = entry.getValue().split("\n", 2)[0];
        choices.add(
            new Named(entry.getKey().substring(NAMED.length()), List.of(predicates.split(" "))));
      }
    }
    return choices;
  }

  public static void add(Transaction transaction, String predicate) {
    transaction.setMetadata(DIRECT + predicate, "indexed");
  }

  public static void drop(Transaction transaction, String predicate) {
    transaction.setMetadata(DIRECT + predicate, null);
  }

  /// Adds a named choice, in place of any of its name.
  public static void declare(Transaction transaction, Named choice) {
    transaction.setMetadata(NAMED + choice.name(), String.join(" ", choice.predicates()));
  }

  public static void withdraw(Transaction transaction, String name) {
    transaction.setMetadata(NAMED + name, null);
  }
}
