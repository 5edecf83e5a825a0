package dev.kindred.cli;

import dev.kindred.datasets.Generator;
import dev.kindred.datasets.LubmGenerator;
import dev.kindred.datasets.LubmOntology;
import dev.kindred.datasets.MessyGenerator;
import dev.kindred.datasets.SocialGenerator;
import dev.kindred.datasets.WatDivGenerator;
import dev.kindred.sparql.results.GraphWriter;
import dev.kindred.sparql.results.ResultFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "generate",
    description = "Write a generated graph: as N-Triples, or social as a folder of CSV files.",
    footer = "%nExample: kindred generate lubm --scale 10 --output lubm.nt.gz")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class GenerateCommand extends Subcommand {
  private static final Map<String, Generator> GENERATORS =
      Map.of(
          "lubm",
          new LubmGenerator(),
          "lubm-ontology",
          new LubmOntology(),
          "watdiv",
          new WatDivGenerator(),
          "messy",
          new MessyGenerator());

  @Parameters(
      index = "0",
      paramLabel = "DATASET",
      description =
          "lubm (universities), lubm-ontology (its axioms), watdiv (shops and users), messy (shaped like DBpedia) or social (a property graph).")
  private String dataset;

  @Option(
      names = "--scale",
      paramLabel = "N",
      converter = Units.Positive.class,
      description =
          "About 134,000 triples a unit for lubm, 110,000 for watdiv, 100,000 for messy, and 1,000 people for social (1).")
  private int scale = 1;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same graph (0).")
  private long seed;

  @Option(
      names = "--output",
      paramLabel = "PATH",
      description = "A file, compressed if it ends in .gz (standard output).")
  private @Nullable Path output;

  @Override
  void run(Terminal terminal) throws IOException {
    if (dataset.equals("social")) {
      require(output != null, "social needs --output, the folder for its CSV files");
      SocialGenerator.generate(scale, seed, Objects.requireNonNull(output));
      terminal
          .err()
          .println("To import it: kindred import STORE @" + output.resolve("import-args"));
      return;
    }
    require(
        GENERATORS.containsKey(dataset),
        "There is no data set '" + dataset + "'. Use lubm, lubm-ontology, watdiv, messy or social");
    write(List.of(dataset), scale, seed, output, terminal);
  }

  static void write(
      List<String> datasets, int scale, long seed, @Nullable Path output, Terminal terminal)
      throws IOException {
    OutputFile.write(
        output,
        terminal,
        bytes -> {
          GraphWriter writer = ResultFormat.NTRIPLES.graphWriter(Map.of(), bytes);
          for (String dataset : datasets) {
            Objects.requireNonNull(GENERATORS.get(dataset)).generate(scale, seed, writer);
          }
          writer.finish();
        });
  }
}
