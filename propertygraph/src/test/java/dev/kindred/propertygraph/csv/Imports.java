package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.generation.EdgeScan;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermCheck;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/// A store to import into, with chunks so small that every file has many.
final class Imports implements AutoCloseable {
  final Store store;
  final List<String> skipped = new ArrayList<>();
  ImportOptions options = ImportOptions.DEFAULTS;
  int chunkBytes = 1 << 10;
  private final Path folder;

  Imports(Path folder) {
    this.folder = folder;
    this.store = Store.openOrCreate(folder.resolve("store"));
  }

  /// Writes a file, and returns it as a source.
  Source file(String argument, String text) {
    return file(argument, text.getBytes(StandardCharsets.UTF_8));
  }

  Source file(String argument, byte[] content) {
    try {
      Files.write(folder.resolve(argument.replaceFirst(".*=", "")), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Source.parse(argument, folder);
  }

  /// Imports a file of nodes and one of relationships, either of which may be null.
  Importer.Report read(String nodes, String relationships) {
    return read(
        nodes == null ? List.of() : List.of(file("nodes.csv", nodes)),
        relationships == null ? List.of() : List.of(file("edges.csv", relationships)));
  }

  Importer.Report read(List<Source> nodes, List<Source> relationships) {
    try (BulkLoad load = store.beginLoad(LoadOptions.defaults().withThreads(3).withSync(false))) {
      Importer.Report report =
          new Importer(
                  new ImportContext(load.numbered(false), options, TermCheck.DEFAULT, skipped::add),
                  new ChunkReader.Sizes(chunkBytes, 1 << 12))
              .read(nodes, relationships);
      load.commit();
      return report;
    }
  }

  List<Term.TripleTerm> triples() {
    List<Term.TripleTerm> triples = new ArrayList<>();
    try (Snapshot snapshot = store.snapshot()) {
      PropertyGraph graph = new PropertyGraph(new Schema(snapshot.graph()));
      for (long predicate : snapshot.graph().predicates()) {
        new EdgeScan()
            .run(
                snapshot.graph().adjacency(predicate, Direction.FORWARD, GraphScope.EACH),
                (subject, object, _) ->
                    triples.add(
                        new Term.TripleTerm(
                            graph.term(subject), graph.term(predicate), graph.term(object))));
      }
    }
    return triples;
  }

  /// Each node and each relationship as a line, sorted.
  List<String> elements() {
    Set<String> nodes = new TreeSet<>();
    List<String> lines = new ArrayList<>();
    try (Snapshot snapshot = store.snapshot()) {
      PropertyGraph graph = new PropertyGraph(new Schema(snapshot.graph()));
      for (Term.TripleTerm triple : triples()) {
        if (triple.predicate().toString().endsWith("#type>")) {
          Node node = new Node(triple.subject());
          nodes.add(id(node) + " " + graph.labels(node) + properties(graph, node));
        } else if (triple.predicate().toString().contains(":type:")) {
          for (Relationship each : graph.relationships(triple)) {
            lines.add(
                id(each.start())
                    + "-"
                    + graph.type(each)
                    + "->"
                    + id(each.end())
                    + properties(graph, each));
          }
        }
      }
    }
    lines.addAll(nodes);
    return lines.stream().sorted().toList();
  }

  private static String id(Node node) {
    return node.term()
        .toString()
        .replaceAll("<urn:kindred:node::?|>", "")
        .replaceAll(".{8}-.{27}", "new");
  }

  private static String properties(PropertyGraph graph, Entity entity) {
    return graph.properties(entity).values().entrySet().stream()
        .map(each -> " " + each.getKey() + "=" + show(each.getValue()))
        .collect(Collectors.joining());
  }

  private static String show(Value value) {
    return switch (value) {
      case Value.Text(String text) -> "'" + text + "'";
      case Value.Whole(long whole) -> String.valueOf(whole);
      case Value.Real(double real) -> String.valueOf(real);
      case Value.Point(int srid, List<Double> coordinates) -> srid + "" + coordinates;
      case Value.Items(List<Value> items) -> items.stream().map(Imports::show).toList().toString();
      default -> value.toString();
    };
  }

  @Override
  public void close() {
    store.close();
  }
}
