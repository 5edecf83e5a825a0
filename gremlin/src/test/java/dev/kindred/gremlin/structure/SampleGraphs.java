package dev.kindred.gremlin.structure;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.tinkerpop.gremlin.LoadGraphWith.GraphData;
import org.apache.tinkerpop.gremlin.features.World;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Graph;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.VertexProperty;
import org.apache.tinkerpop.gremlin.structure.io.graphson.GraphSONReader;
import org.apache.tinkerpop.gremlin.structure.io.graphson.GraphSONResourceAccess;
import org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerFactory;
import org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerGraph;

/// TinkerPop's sample graphs, each in a store that is made once. What a scenario writes is rolled
/// back.
final class SampleGraphs implements World, AutoCloseable {
  private final Path folder;
  private final Map<String, KindredGraph> graphs = new HashMap<>();

  SampleGraphs(Path folder) {
    this.folder = folder;
  }

  @Override
  public GraphTraversalSource getGraphTraversalSource(GraphData data) {
    return graphs.computeIfAbsent(String.valueOf(data), name -> load(name, data)).traversal();
  }

  private KindredGraph load(String name, GraphData data) {
    KindredGraph graph = KindredGraph.open(folder.resolve(name));
    copy(data, graph);
    // The scenarios that write cover the delta, so these cover the files.
    graph.database().store().compact();
    return graph;
  }

  /// TinkerFactory's is in Gryo, which needs the JDK opened to it.
  private static Graph gratefulDead() {
    Graph graph = TinkerGraph.open();
    try (InputStream file =
        GraphSONResourceAccess.class.getResourceAsStream("grateful-dead-v3.json")) {
      GraphSONReader.build().create().readGraph(file, graph);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return graph;
  }

  /// Commits a sample to a graph.
  static void copy(GraphData data, Graph to) {
    Graph from =
        switch (data) {
          case null -> TinkerGraph.open();
          case CLASSIC -> TinkerFactory.createClassic();
          case MODERN -> TinkerFactory.createModern();
          case CREW -> TinkerFactory.createTheCrew();
          case SINK -> TinkerFactory.createKitchenSink();
          case GRATEFUL -> gratefulDead();
          default -> throw new AssertionError(data);
        };
    Map<Object, Vertex> vertices = new HashMap<>();
    from.vertices()
        .forEachRemaining(
            vertex -> {
              Vertex copy = to.addVertex(T.id, vertex.id(), T.label, vertex.label());
              vertex
                  .properties()
                  .forEachRemaining(
                      each ->
                          copy.property(
                              VertexProperty.Cardinality.list,
                              each.key(),
                              each.value(),
                              keyValues(each)));
              vertices.put(vertex.id(), copy);
            });
    from.edges()
        .forEachRemaining(
            edge ->
                vertices
                    .get(edge.outVertex().id())
                    .addEdge(
                        edge.label(),
                        vertices.get(edge.inVertex().id()),
                        keyValues(edge, T.id, edge.id())));
    to.tx().commit();
  }

  private static Object[] keyValues(Element element, Object... first) {
    List<Object> all = new ArrayList<>(List.of(first));
    element.properties().forEachRemaining(each -> all.addAll(List.of(each.key(), each.value())));
    return all.toArray();
  }

  @Override
  public String convertIdToScript(Object id, Class<? extends Element> type) {
    return id instanceof String ? "\"" + id + "\"" : id + "L";
  }

  @Override
  public void afterEachScenario() {
    graphs.values().forEach(graph -> graph.tx().close());
  }

  @Override
  public void close() {
    graphs.values().forEach(KindredGraph::close);
  }
}
