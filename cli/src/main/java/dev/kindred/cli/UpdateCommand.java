package dev.kindred.cli;

import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.KindredException;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "update",
    description =
        "Run a SPARQL update or a script of Cypher or Gremlin, making the store if it does not exist.",
    footer = "%nExample: kindred update db 'INSERT DATA { <urn:a> <urn:likes> <urn:b> }'")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class UpdateCommand extends Subcommand {
  @Mixin private TextSource source;
  @Mixin private QueryOptions options;

  @Override
  void run(Terminal terminal) throws IOException {
    options.requireFit(this, source);
    String text = source.read(this, terminal);
    if (QueryOptions.isRdfFile(source.store)) {
      throw new KindredException(source.store + " is a file, and only a store can be updated");
    }
    try (OpenStore opened = options.open(source.store, true, terminal)) {
      if (!source.isSparql()) {
        opened.runScript(text, source, ResultFormat.TABLE, options, terminal);
        return;
      }
      opened.sparql().update(QueryRequest.of(text), options.control());
      // This process ends before a compaction in the background would.
      opened.database().store().awaitMaintenance();
    }
  }
}
