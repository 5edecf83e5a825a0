package dev.kindred.cli;

import dev.kindred.engine.Database;
import dev.kindred.engine.GraphEditor;
import dev.kindred.sparql.input.RdfFormat;
import dev.kindred.sparql.results.GraphWriter;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.QuadScan;
import dev.kindred.store.term.Term;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "dump",
    description = "Write a store's quads, or one graph's triples.",
    footer = "%nExample: kindred dump db --output all.nq.gz")
final class DumpCommand extends StoreCommand {
  @Option(
      names = "--output",
      paramLabel = "PATH",
      description = "A file, compressed if it ends in .gz (standard output).")
  private @Nullable Path output;

  @Option(
      names = "--format",
      paramLabel = "F",
      description = "nq, trig, jsonld, nt, ttl or rdf (by the file's name, else nq).")
  private @Nullable String format;

  @Option(
      names = "--graph",
      paramLabel = "IRI",
      description = "Only this graph; 'default' for the default graph.")
  private @Nullable String graph;

  @Override
  void run(Database database, Terminal terminal) throws IOException {
    String name =
        format != null
            ? format
            : RdfFormat.ofFileName(String.valueOf(output)).map(RdfFormat::mediaType).orElse("nq");
    require(
        ResultFormat.find(name).filter(ResultFormat::writesGraphs).isPresent(),
        "There is no RDF format '" + name + "'");
    ResultFormat chosen = ResultFormat.find(name).orElseThrow();
    Term only = graph == null || graph.equals("default") ? null : new Term.Iri(graph);
    try (Snapshot snapshot = database.snapshot()) {
      Graph quads = snapshot.graph();
      if (!GraphEditor.exists(quads, only)) {
        throw new KindredException("There is no graph " + only);
      }
      if (graph == null
          && !chosen.writesQuads()
          && quads.tripleCount(Dictionary.NONE) < quads.quadCount()) {
        throw new KindredException(
            "The store has named graphs, which "
                + chosen.shortName()
                + " cannot hold. Use nq or trig, or --graph");
      }
      OutputFile.write(
          output,
          terminal,
          bytes -> {
            GraphWriter writer = chosen.dumpWriter(quads.metadata().prefixes(), bytes);
            (graph == null ? QuadScan.all(quads) : GraphEditor.triples(quads, only))
                .writeTo(writer);
            writer.finish();
          });
    }
  }
}
