package dev.kindred.cli;

import dev.kindred.cypher.ResultWriter;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.formats.output.Tables;
import dev.kindred.gremlin.Gremlin;
import dev.kindred.gremlin.GremlinOptions;
import dev.kindred.gremlin.GremlinQuery;
import dev.kindred.gremlin.Results;
import dev.kindred.gremlin.text.JsonResults;
import dev.kindred.gremlin.text.TabularResults;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.KindredException;
import java.util.Map;

/// What `query`, `update` and `explain` do with Gremlin. It is a class of its own so that the other
/// languages load nothing of TinkerPop.
record GremlinCommands(OpenStore store, TextSource source, QueryOptions options) {
  /// Runs a script as one transaction, and prints the results of each of its traversals.
  void run(String text, ResultFormat format, Terminal terminal) {
    QueryControl control = options.control();
    Results results =
        switch (format) {
          case JSON -> new JsonResults(terminal.out(), control);
          case TABLE, CSV, TSV ->
              new TabularResults(Tables.Style.valueOf(format.name()), terminal.out(), control);
          default ->
              throw new KindredException(
                  "The results of Gremlin can be written as table, json, csv or tsv, and not as "
                      + format.shortName());
        };
    GremlinQuery query = gremlin().prepare(text, control);
    if (query.writes()) {
      store.requireStore(source);
    }
    Map<String, Long> changes = query.runAll(source.parameters(), control, results);
    new ScriptPrinter(ResultWriter.Format.named(format.shortName()), terminal.out())
        .committed(changes);
    // This process ends before a compaction in the background would.
    store.database().store().awaitMaintenance();
  }

  Explanation explain(String text, boolean analyze) {
    QueryControl control = options.control();
    return gremlin().prepare(text, control).explain(source.parameters(), control, analyze);
  }

  private Gremlin gremlin() {
    ReadOptions reading = store.sparql().options().reading();
    return new Gremlin(
        store.database(), new GremlinOptions(reading.maxTermBytes(), reading.maxNesting()));
  }
}
