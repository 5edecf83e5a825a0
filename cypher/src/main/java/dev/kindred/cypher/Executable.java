package dev.kindred.cypher;

import dev.kindred.algebra.Arguments;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Evaluator;
import dev.kindred.cypher.function.RecentValues;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.translate.QueryTranslator;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A statement for the engine, and the expressions that make columns of its rows.
///
/// @param inputs what those read: the statement's columns, and then its parameters
record Executable(
    Statement statement, List<String> names, List<Expr> columns, List<Variable> inputs) {
  /// @param example values of the parameters, for estimates
  static Executable of(
      QueryTranslator.Output output,
      List<Variable> parameters,
      List<Term> example,
      SearchOptions search) {
    Query query = output.query();
    if (!parameters.isEmpty()) {
      query =
          new Query(
              Arguments.bind(query.plan(), parameters, example),
              query.columns().stream().filter(each -> !parameters.contains(each)).toList(),
              query.order());
    }
    return new Executable(
        new Statement(query, search),
        List.copyOf(output.columns().keySet()),
        List.copyOf(output.columns().values()),
        Stream.concat(query.columns().stream(), parameters.stream()).toList());
  }

  void run(
      Database database,
      Snapshot snapshot,
      PropertyGraph graph,
      List<Term> arguments,
      QueryControl control,
      Consumer<List<Value>> consumer) {
    int width = statement.query().columns().size();
    RecentValues recent = new RecentValues(inputs.size());
    control.setArguments(arguments);
    database.run(
        snapshot,
        statement,
        control,
        rows -> {
          @Nullable Term[] terms = new Term[inputs.size()];
          for (int place = 0; place < arguments.size(); place++) {
            terms[width + place] = arguments.get(place);
          }
          for (int row = 0; row < rows.size(); row++) {
            for (int column = 0; column < width; column++) {
              long[] ids = rows.column(column);
              // A run of rows may share a long list, which is then decoded once.
              if (row == 0 || ids[row] != ids[row - 1]) {
                terms[column] =
                    ids[row] == Dictionary.NONE ? null : rows.decode(column, ids[row]).toTerm();
              }
            }
            Evaluator evaluator = Evaluator.of(inputs, terms, recent, graph, control);
            List<Value> values = columns.stream().map(evaluator::evaluate).toList();
            for (long repeat = rows.repeats(row); repeat > 0; repeat--) {
              control.checkCancelled();
              consumer.accept(values);
            }
          }
        });
  }

  List<List<@Nullable Object>> collect(
      Database database,
      Snapshot snapshot,
      PropertyGraph graph,
      List<Term> arguments,
      QueryControl control) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    JavaValues given = new JavaValues(graph);
    run(
        database,
        snapshot,
        graph,
        arguments,
        control,
        row -> {
          control.charge(4 * Values.bytes(new Value.Items(row)));
          rows.add(given.list(row));
        });
    return rows;
  }
}
