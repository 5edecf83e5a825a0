package dev.kindred.sparql.search;

import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Transaction;
import dev.kindred.text.TextChoices;
import java.util.function.BiConsumer;

/// What the tests of `text:query` share.
final class Searches {
  static final String PREFIXES = Oracle.PREFIXES + "PREFIX text: <http://jena.apache.org/text#> ";

  private Searches() {}

  static void index(TestStore store, String... names) {
    choose(store, TextChoices::add, names);
  }

  static void drop(TestStore store, String... names) {
    choose(store, TextChoices::drop, names);
  }

  private static void choose(
      TestStore store, BiConsumer<Transaction, String> change, String... names) {
    try (Transaction transaction = store.database().store().begin()) {
      for (String name : names) {
        change.accept(transaction, "urn:x:" + name);
      }
      transaction.commit();
    }
  }
}
