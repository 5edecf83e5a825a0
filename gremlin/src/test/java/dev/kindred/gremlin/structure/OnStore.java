package dev.kindred.gremlin.structure;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.Results;
import dev.kindred.cypher.Summary;
import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.testing.TestStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.junit.jupiter.api.AfterEach;

/// A store with Gremlin and Cypher on it, for each test.
abstract class OnStore {
  final TestStore store = new TestStore();
  final KindredGraph graph = KindredGraph.of(store.database());
  final GraphTraversalSource g = graph.traversal();
  private final Cypher cypher = new Cypher(store.database());

  @AfterEach
  void close() {
    g.tx().close();
    graph.close();
    store.close();
  }

  /// Commits what Gremlin has done, and gives the first column of a statement's rows.
  List<Object> cypher(String statement) {
    return cypher(statement, Map.of());
  }

  List<Object> cypher(String statement, Map<String, Object> parameters) {
    g.tx().commit();
    List<Object> column = new ArrayList<>();
    cypher
        .prepare(statement)
        .run(
            parameters,
            new QueryControl(),
            new Results() {
              @Override
              public void start(List<String> columns) {}

              @Override
              public void row(List<Object> values) {
                column.add(values.getFirst());
              }

              @Override
              public void finish(Summary summary) {}
            });
    return column;
  }

  /// Checks something in the open transaction, once it is committed, and in compacted files.
  void inEachState(Runnable check) {
    check.run();
    g.tx().commit();
    check.run();
    g.tx().commit();
    store.database().store().compact();
    check.run();
  }
}
