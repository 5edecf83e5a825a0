package dev.kindred.gremlin.strategy;

import static org.apache.tinkerpop.gremlin.process.traversal.P.neq;
import static org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__.as;
import static org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__.in;
import static org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__.not;

import dev.kindred.gremlin.structure.KindredGraph;
import dev.kindred.propertygraph.csv.ImportOptions;
import dev.kindred.propertygraph.csv.Importer;
import dev.kindred.propertygraph.csv.Source;
import dev.kindred.sparql.testing.SharedData;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.LoadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.structure.Vertex;

/// The nine queries of LDBC's Labelled Subgraph Query Benchmark as traversals, and its data.
final class Lsqb {
  static final int QUERIES = 9;

  private Lsqb() {}

  static GraphTraversal<?, Long> query(int number, GraphTraversalSource g) {
    GraphTraversal<?, ?> matches =
        switch (number) {
          case 1 ->
              g.V()
                  .hasLabel("Country")
                  .in("IS_PART_OF")
                  .hasLabel("City")
                  .in("IS_LOCATED_IN")
                  .hasLabel("Person")
                  .in("HAS_MEMBER")
                  .hasLabel("Forum")
                  .out("CONTAINER_OF")
                  .hasLabel("Post")
                  .in("REPLY_OF")
                  .hasLabel("Comment")
                  .out("HAS_TAG")
                  .hasLabel("Tag")
                  .out("HAS_TYPE")
                  .hasLabel("TagClass");
          case 2 ->
              g.V()
                  .hasLabel("Person")
                  .as("person1")
                  .match(repliesToFriends().toArray(Traversal<?, ?>[]::new));
          case 3 ->
              g.V()
                  .hasLabel("Country")
                  .as("country")
                  .match(triangles().toArray(Traversal<?, ?>[]::new));
          case 4 ->
              tagged(g)
                  .in("LIKES")
                  .hasLabel("Person")
                  .select("message")
                  .in("REPLY_OF")
                  .hasLabel("Comment");
          case 5 -> retagged(g);
          case 6 -> friendsOfFriends(g).out("HAS_INTEREST").hasLabel("Tag");
          case 7 ->
              tagged(g)
                  .optional(in("LIKES").hasLabel("Person"))
                  .select("message")
                  .optional(in("REPLY_OF").hasLabel("Comment"));
          case 8 -> retagged(g).where(not(as("comment").out("HAS_TAG").as("tag1")));
          case 9 ->
              friendsOfFriends(g)
                  .where(not(as("person1").both("KNOWS").as("person3")))
                  .out("HAS_INTEREST")
                  .hasLabel("Tag");
          default -> throw new IllegalArgumentException("q" + number);
        };
    return matches.count();
  }

  static List<Traversal<?, ?>> repliesToFriends() {
    return List.of(
        as("person1").both("KNOWS").hasLabel("Person").as("person2"),
        as("person1").in("HAS_CREATOR").hasLabel("Comment").as("comment"),
        as("comment").out("REPLY_OF").hasLabel("Post").as("post"),
        as("post").out("HAS_CREATOR").as("person2"));
  }

  static List<Traversal<?, ?>> triangles() {
    return List.of(
        as("country")
            .in("IS_PART_OF")
            .hasLabel("City")
            .in("IS_LOCATED_IN")
            .hasLabel("Person")
            .as("person1"),
        as("person1").both("KNOWS").hasLabel("Person").as("person2"),
        as("person2").both("KNOWS").hasLabel("Person").as("person3"),
        as("person3").both("KNOWS").as("person1"),
        as("person2").out("IS_LOCATED_IN").hasLabel("City").out("IS_PART_OF").as("country"),
        as("person3").out("IS_LOCATED_IN").hasLabel("City").out("IS_PART_OF").as("country"));
  }

  /// TinkerGraph's vertices have only one label each.
  private static P<String> isMessage(GraphTraversalSource g) {
    return g.getGraph() instanceof KindredGraph ? P.eq("Message") : P.within("Post", "Comment");
  }

  /// Each message, once for each of its tags and creators.
  private static GraphTraversal<Vertex, Vertex> tagged(GraphTraversalSource g) {
    return g.V()
        .hasLabel("Tag")
        .in("HAS_TAG")
        .hasLabel(isMessage(g))
        .as("message")
        .out("HAS_CREATOR")
        .hasLabel("Person")
        .select("message");
  }

  private static GraphTraversal<Vertex, Vertex> retagged(GraphTraversalSource g) {
    return g.V()
        .hasLabel("Tag")
        .as("tag1")
        .in("HAS_TAG")
        .hasLabel(isMessage(g))
        .in("REPLY_OF")
        .hasLabel("Comment")
        .as("comment")
        .out("HAS_TAG")
        .hasLabel("Tag")
        .where(neq("tag1"));
  }

  private static GraphTraversal<Vertex, Vertex> friendsOfFriends(GraphTraversalSource g) {
    return g.V()
        .hasLabel("Person")
        .as("person1")
        .both("KNOWS")
        .hasLabel("Person")
        .both("KNOWS")
        .hasLabel("Person")
        .where(neq("person1"))
        .as("person3");
  }

  static String cypher(int number) throws IOException {
    return Files.readString(published("queries/q" + number + ".cypher"));
  }

  static Path published(String name) {
    return SharedData.unpacked("property-graphs.tar.xz").resolve("lsqb").resolve(name);
  }

  /// A store of those files in a folder that a file of `import`'s arguments names.
  static TestStore imported(Path arguments, Path folder) throws IOException {
    Map<Boolean, List<Source>> sources = Map.of(true, new ArrayList<>(), false, new ArrayList<>());
    for (String line : Files.readAllLines(arguments)) {
      String[] parts = line.replace("\"", "").split("=", 2);
      if (parts[0].equals("--nodes") || parts[0].equals("--relationships")) {
        Source source = Source.parse(parts[1], folder);
        if (Files.exists(source.files().getFirst())) {
          sources.get(parts[0].equals("--nodes")).add(source);
        }
      }
    }
    TestStore store = new TestStore();
    ImportOptions options =
        ImportOptions.DEFAULTS.withDelimiter('|').with(ImportOptions.Flag.INTEGER_IDS);
    try (BulkLoad load =
        store.database().store().beginLoad(LoadOptions.defaults().withSync(false))) {
      new Importer(load.numbered(false), options).read(sources.get(true), sources.get(false));
      load.commit();
    }
    return store;
  }
}
