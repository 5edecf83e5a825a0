package dev.kindred.datasets.kernels;

import dev.kindred.datasets.LubmGenerator;
import dev.kindred.datasets.WatDivGenerator;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.term.Term;
import java.nio.file.Path;

/// Generated data at scale 100, which is loaded into the build folder the first time.
final class Stores {
  private Stores() {}

  /// Opens `lubm` or `watdiv`, or the store that the system property of that name gives.
  static Database open(String name) {
    Store store = Store.openOrCreate(Path.of(System.getProperty(name, "target/stores/" + name)));
    try (Snapshot snapshot = store.snapshot()) {
      if (snapshot.graph().quadCount() == 0) {
        try (BulkLoad load = store.beginLoad(LoadOptions.defaults())) {
          (name.equals("lubm") ? new LubmGenerator() : new WatDivGenerator())
              .generate(100, 0, load.newSink());
          load.commit();
        }
      }
    }
    return Database.open(store);
  }

  /// Runs a query whose one row is a count.
  static long count(Database database, SparqlQuery query) {
    long[] count = new long[1];
    database.run(
        query.statement(),
        new QueryControl(),
        rows -> count[0] = Long.parseLong(((Term.Literal) rows.terms(0, 1)[0]).lexicalForm()));
    return count[0];
  }
}
