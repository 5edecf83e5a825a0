package dev.kindred.cli;

import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.sparql.results.ResultFormat;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "query",
    description = "Run a query on a store or an RDF file.",
    footer = "%nExample: kindred query db 'SELECT * { ?s ?p ?o } LIMIT 5' --format csv")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class QueryCommand extends Subcommand {
  @Mixin private TextSource source;

  @Option(
      names = "--format",
      paramLabel = "F",
      description =
          "table, json, xml, csv or tsv; for graphs ttl, nt, nq, trig, rdf or jsonld (table, ttl).")
  private @Nullable String format;

  @Option(names = "--written", description = "Match triple patterns in the order written.")
  private boolean written;

  @Mixin private QueryOptions options;

  @Override
  void run(Terminal terminal) throws IOException {
    require(
        format == null || ResultFormat.find(format).isPresent(),
        "There is no format '" + format + "'");
    require(!written || source.isSparql(), "--written is for SPARQL");
    options.requireFit(this, source);
    QueryRequest request =
        new QueryRequest(source.read(this, terminal), List.of(), List.of(), written);
    try (OpenStore opened = options.open(source.store, false, terminal)) {
      if (!source.isSparql()) {
        opened.runScript(
            request.text(),
            source,
            ResultFormat.find(Objects.requireNonNullElse(format, "table")).orElseThrow(),
            options,
            terminal);
        return;
      }
      SparqlQuery query = opened.sparql().prepare(request);
      ResultFormat usual = query.form().givesGraph() ? ResultFormat.TURTLE : ResultFormat.TABLE;
      query.run(
          format == null ? usual : ResultFormat.find(format).orElseThrow(),
          options.control(),
          terminal.out());
    }
  }
}
