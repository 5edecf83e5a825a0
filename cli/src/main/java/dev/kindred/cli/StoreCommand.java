package dev.kindred.cli;

import dev.kindred.engine.Database;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/// A command on a store that exists.
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class StoreCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "STORE", description = "The store's folder.")
  private Path path;

  abstract void run(Database database, Terminal terminal) throws IOException;

  @Override
  final void run(Terminal terminal) throws IOException {
    try (Database database = Database.open(Store.open(path))) {
      run(database, terminal);
    }
  }

  /// How many triples a store has, in how much space.
  static String sizeOf(Store store) {
    try (Snapshot snapshot = store.snapshot()) {

      return Units.count(snapshot.graph().quadCount())
          + " triples in "
          + Units.bytes((double) store.bytes());
    }
  }
}
