package dev.kindred.sparql;

import dev.kindred.algebra.Arguments;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Rows;
import dev.kindred.engine.Statement;
import dev.kindred.engine.View;
import dev.kindred.functions.xpath.SparqlOrder;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.sparql.translate.Parameters;
import dev.kindred.store.QuadSink;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Answers DESCRIBE: each resource's own triples, and those of the blank nodes that they lead to.
final class Description {
  private static final int RESOURCE_BYTES = 200;
  private static final int RESOURCES_PER_QUERY = 4096;
  private static final List<Variable> COLUMNS =
      List.of(new Variable("s"), new Variable("p"), new Variable("o"));

  private final Database database;
  private final Snapshot snapshot;
  private final QueryControl control;
  private final Subject subject;
  private final QuadSink sink;
  private final Set<Term> seen = new HashSet<>();
  private final List<Term> resources = new ArrayList<>();

  /// What a query names to be described, and where.
  ///
  /// @param arguments the numbers of the arguments that it names too
  /// @param ofOne gives the triples of its one argument, with a plan that is made once
  record Subject(List<Term> named, List<Integer> arguments, Scope scope, Statement ofOne) {
    static Subject of(
        org.apache.jena.query.Query parsed,
        List<Variable> parameters,
        Scope scope,
        @Nullable View view) {
      List<Term> named = parsed.getResultURIs().stream().map(JenaTerms::toTerm).toList();
      List<Integer> arguments =
          parsed.getResultVars().stream()
              .map(name -> parameters.indexOf(Parameters.variable(name)))
              .filter(number -> number >= 0 && !parsed.isQueryResultStar())
              .toList();
      // The plan does not depend on the example.
      Plan plan = Arguments.bind(triples(scope), COLUMNS.subList(0, 1), List.of(Term.FALSE));
      return new Subject(named, arguments, scope, statement(plan, view));
    }
  }

  Description(
      Database database, Snapshot snapshot, QueryControl control, Subject subject, QuadSink sink) {
    this.database = database;
    this.snapshot = snapshot;
    this.control = control;
    this.subject = subject;
    this.sink = sink;
  }

  void describe(Statement found) {
    subject.named().forEach(this::add);
    subject.arguments().forEach(number -> add(control.arguments().get(number)));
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
      List<Term> some = List.copyOf(resources.subList(from, to));
      control.setArguments(some);
      database.run(
          snapshot,
          some.size() == 1
              ? subject.ofOne()
              : statement(
                  triples(subject.scope()).limitedTo(COLUMNS.getFirst(), some), found.view()),
          control,
          this::write);
    }
  }

  private static Plan.Pattern triples(Scope scope) {
    return Plan.Pattern.of(
        List.of(new Edge(COLUMNS.get(0), COLUMNS.get(1), COLUMNS.get(2), scope)));
  }

  private static Statement statement(Plan plan, @Nullable View view) {
    return new Statement(new Query(plan, COLUMNS, new SparqlOrder()), null, view);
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
