package dev.kindred.sparql.embedded;

import dev.kindred.engine.Database;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.Store;
import java.nio.file.Path;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.DatasetFactory;

/// Opens stores for programs written against Jena.
public final class Kindred {
  private Kindred() {}

  /// Opens the store in a folder, making it if it does not exist. Close the dataset when done.
  ///
  /// Queries on it run on Kindred's engine. It has Jena's transactions, with any number of readers
  /// beside one writer. A call outside a transaction is a transaction of its own.
  public static Dataset open(Path directory) {
    JenaTerms.awaitJena();
    return DatasetFactory.wrap(new StoreDataset(Database.open(Store.openOrCreate(directory))));
  }

  public static Dataset open(String directory) {
    return open(Path.of(directory));
  }
}
