package dev.kindred.server;

import dev.kindred.engine.Database;
import dev.kindred.gremlin.Gremlin;
import dev.kindred.gremlin.GremlinOptions;
import dev.kindred.sparql.input.ReadOptions;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Makes the server's Gremlin when it is first asked for, so that a start loads no TinkerPop.
final class LazyGremlin implements Supplier<Gremlin> {
  private final Database database;
  private final ReadOptions reading;
  private @Nullable Gremlin gremlin;

  LazyGremlin(Database database, ReadOptions reading) {
    this.database = database;
    this.reading = reading;
  }

  @Override
  public synchronized Gremlin get() {
    if (gremlin == null) {
      gremlin =
          new Gremlin(database, new GremlinOptions(reading.maxTermBytes(), reading.maxNesting()));
    }
    return gremlin;
  }
}
