package dev.kindred.sparql.embedded;

import dev.kindred.sparql.Inference;
import dev.kindred.sparql.jena.JenaTerms;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.jena.query.Dataset;
import org.apache.jena.sparql.util.Symbol;

/// Opens stores for programs written against Jena.
public final class Kindred {
  static {
    JenaTerms.awaitJena();
    JenaHooks.install();
  }

  /// The key of a context's setting for what queries and updates infer. Its value is an
  /// [Inference], or the name of one. It overrides the level that the dataset was opened with.
  public static final Symbol INFERENCE = Symbol.create("urn:kindred:inference");

  private Kindred() {}

  /// Opens the store in a folder, making it if it does not exist. Close the dataset when done.
  ///
  /// Queries on it run on Kindred's engine. It has Jena's transactions, with any number of readers
  /// beside one writer. A call outside a transaction is a transaction of its own.
  ///
  /// All the datasets that are open on one folder share its store, their transactions and their
  /// context. The last to be closed closes the store.
  public static Dataset open(Path directory) {
    return open(directory, Inference.NONE);
  }

  /// As [#open(Path)], for a dataset whose queries and updates match inferred triples too. Other
  /// datasets on the folder keep their own levels. `find`, and what a `Model` lists, still give
  /// only the triples that are stored.
  public static Dataset open(Path directory, Inference inference) {
    Objects.requireNonNull(inference, "inference");
    return new ModelDataset(new StoreDataset(SharedStore.acquire(directory), inference));
  }

  public static Dataset open(String directory) {
    return open(Path.of(directory));
  }
}
