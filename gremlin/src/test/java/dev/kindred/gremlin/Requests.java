package dev.kindred.gremlin;

import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.store.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;

/// A store of four people, and short ways to run requests on it.
final class Requests implements AutoCloseable {
  final Database database;
  final Gremlin gremlin;

  Requests(Path folder) {
    database = Database.open(Store.openOrCreate(folder));
    gremlin = new Gremlin(database);
    run(
        """
        g.addV('person').property(id, 'a').property('name', 'Ada').property('age', 36).as('a').
          addV('person').property(id, 'b').property('name', 'Bo').property('age', 41).as('b').
          addV('person').property(id, 'c').property('name', 'Cy').property('age', 9).as('c').
          addV('person').property(id, 'd').property('name', 'Di').as('d').
          addE('knows').from('a').to('b').property('since', 2020).
          addE('knows').from('b').to('c').
          addE('knows').from('c').to('a').
          addE('knows').from('c').to('d').iterate()
        """);
  }

  List<Object> run(String text) {
    return run(text, Map.of());
  }

  List<Object> run(String text, Map<String, ?> parameters) {
    return run(gremlin.prepare(text), parameters, new QueryControl());
  }

  List<Object> run(Traversal<?, ?> traversal) {
    return run(gremlin.prepare(traversal.asAdmin().getBytecode()), Map.of(), new QueryControl());
  }

  static List<Object> run(GremlinQuery query, Map<String, ?> parameters, QueryControl control) {
    List<Object> results = new ArrayList<>();
    query.run(parameters, control, into(results));
    return results;
  }

  static Results into(List<Object> results) {
    return (value, bulk) -> results.addAll(Collections.nCopies(Math.toIntExact(bulk), value));
  }

  @Override
  public void close() {
    database.close();
  }
}
