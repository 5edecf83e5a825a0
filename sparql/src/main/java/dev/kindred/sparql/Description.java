package dev.kindred.sparql;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Rows;
import dev.kindred.engine.Statement;
import dev.kindred.functions.xpath.SparqlOrder;
import dev.kindred.store.QuadSink;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/// Answers DESCRIBE: each resource's own triples, and those of the blank nodes that they lead to.
final class Description {
  private static final int RESOURCE_BYTES = 200;
  private static final int RESOURCES_PER_QUERY = 4096;

  private final Database database;
  private final Snapshot snapshot;
  private final QueryControl control;
  private final Scope scope;
  private final QuadSink sink;
  private final Set<Term> seen = new HashSet<>();
  private final List<Term> resources = new ArrayList<>();

  Description(
      Database database, Snapshot snapshot, QueryControl control, Scope scope, QuadSink sink) {
    this.database = database;
    this.snapshot = snapshot;
    this.control = control;
    this.scope = scope;
    this.sink = sink;
  }

  void describe(List<Term> named, Statement found) {
    named.forEach(this::add);
    database.run(
        snapshot,
        found,
        control,
        rows -> {
          for (int column = 0; column < found.query().columns().size(); column++) {
            for (int row = 0; row < rows.size(); row++) {
              long id = rows.column(column)[row];
              if (id != Dictionary.NONE && rows.decode(column, id).tag() <= TermBuffer.IRI) {
                add(rows.decode(column, id).toTerm());
              }
            }
          }
        });
    for (int from = 0, to; from < resources.size(); from = to) {
      to = Math.min(resources.size(), from + RESOURCES_PER_QUERY);
      database.run(snapshot, triplesOf(resources.subList(from, to)), control, this::write);
    }
  }

  private Statement triplesOf(List<Term> subjects) {
    List<Variable> columns = List.of(new Variable("s"), new Variable("p"), new Variable("o"));
    Edge edge = new Edge(columns.get(0), columns.get(1), columns.get(2), scope);
    Plan plan = Plan.Pattern.of(List.of(edge)).limitedTo(columns.getFirst(), subjects);
    return new Statement(new Query(plan, columns, new SparqlOrder()));
  }

  private void write(Rows rows) {
    for (int row = 0; row < rows.size(); row++) {
      TermBuffer object = rows.decode(2, rows.column(2)[row]);
      sink.add(
          rows.decode(0, rows.column(0)[row]), rows.decode(1, rows.column(1)[row]), object, null);
      if (object.tag() == TermBuffer.BLANK_NODE) {
        add(object.toTerm());
      }
    }
  }

  private void add(Term resource) {
    if (seen.add(resource)) {
      control.checkRoom((long) RESOURCE_BYTES * seen.size());
      resources.add(resource);
    }
  }
}
