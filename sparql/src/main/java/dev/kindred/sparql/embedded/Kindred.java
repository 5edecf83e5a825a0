package dev.kindred.sparql.embedded;

import dev.kindred.sparql.jena.JenaTerms;
import java.nio.file.Path;
import org.apache.jena.query.Dataset;

/// Opens stores for programs written against Jena.
public final class Kindred {
  static {
    JenaTerms.awaitJena();
    JenaHooks.install();
  }

  private Kindred() {}

  /// Opens the store in a folder, making it if it does not exist. Close the dataset when done.
  ///
  /// Queries on it run on Kindred's engine. It has Jena's transactions, with any number of readers
  /// beside one writer. A call outside a transaction is a transaction of its own.
  ///
  /// All the datasets that are open on one folder share its store, their transactions and their
  /// context. The last to be closed closes the store.
  public static Dataset open(Path directory) {
    return new ModelDataset(new StoreDataset(SharedStore.acquire(directory)));
  }

  public static Dataset open(String directory) {
    return open(Path.of(directory));
  }
}
