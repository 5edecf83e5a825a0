package dev.kindred.engine;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/// Runs plans and collects their rows.
final class Answers {
  private Answers() {}

  static Statement statement(Plan plan, SearchOptions options) {
    return new Statement(
        new Query(plan, List.copyOf(Variables.possible(plan)), TestTerms.TERM_ORDER), options);
  }

  static List<Map<Variable, Term>> of(
      Database database, Statement statement, QueryControl control) {
    List<Variable> columns = statement.query().columns();
    List<Map<Variable, Term>> all = new ArrayList<>();
    database.run(
        statement,
        control,
        rows -> {
          for (int row = 0; row < rows.size(); row++) {
            Map<Variable, Term> values = new HashMap<>();
            for (int column = 0; column < columns.size(); column++) {
              long id = rows.column(column)[row];
              if (id != Dictionary.NONE) {
                values.put(columns.get(column), rows.decode(column, id).toTerm());
              }
            }
            all.addAll(Collections.nCopies(Math.toIntExact(rows.repeats(row)), values));
          }
        });
    return all;
  }

  static Map<Map<Variable, Term>, Long> counted(List<Map<Variable, Term>> rows) {
    return rows.stream().collect(Collectors.groupingBy(row -> row, Collectors.counting()));
  }
}
