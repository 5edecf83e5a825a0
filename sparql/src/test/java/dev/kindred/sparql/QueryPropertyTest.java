package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Query;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.RandomSparql;
import dev.kindred.sparql.testing.ReferenceOracle;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.jena.sparql.core.DatasetGraph;
import org.junit.jupiter.api.Test;

/// Compares random queries on random graphs with Jena's answers, with our rules on and off. A
/// longer run takes `-Dkindred.graphs=N`, at 100 queries a graph.
class QueryPropertyTest {
  private static final int GRAPHS = Integer.getInteger("kindred.graphs", 24);
  private static final int QUERIES = 100;

  @Test
  void patternsAgreeWithJena() {
    compare(RandomSparql::patternQuery);
  }

  @Test
  void nestedQueriesAgreeWithJena() {
    compare(RandomSparql::nestedQuery);
  }

  private static void compare(Function<RandomSparql, String> queries) {
    int withRows = 0;
    int compared = 0;
    List<String> failures = new ArrayList<>();
    for (int seed = 0; seed < GRAPHS && failures.size() < 10; seed++) {
      RandomSparql random = new RandomSparql(seed);
      String data = random.data(15 + 10 * (seed % 4));
      DatasetGraph jena = Oracle.parse(data);
      try (TestStore store = TestStore.of(data, seed % 3 == 0 ? 2 : 1000)) {
        for (int number = 0; number < QUERIES; number++) {
          String text = queries.apply(random);
          SparqlQuery query = store.prepare(text);
          if (store.isLarge(text)) {
            continue;
          }
          List<String> expected = Oracle.rows(jena, text, false);
          List<String> found = TestStore.rows(query, false);
          if ((!found.equals(expected) && !found.equals(ReferenceOracle.rows(jena, text)))
              || !tally(store, query, true).equals(tally(store, query, false))) {
            failures.add(
                "seed "
                    + seed
                    + ": "
                    + text
                    + "\n  Jena "
                    + expected
                    + "\n  reference "
                    + ReferenceOracle.rows(jena, text)
                    + "\n  ours "
                    + found);
            System.out.println(failures.getLast());
          }
          compared++;
          withRows += expected.isEmpty() ? 0 : 1;
        }
      }
    }
    assertThat(failures).isEmpty();
    assertThat(compared).isGreaterThan(GRAPHS * QUERIES * 9 / 10);
    assertThat(withRows).isGreaterThan(compared / 4);
    System.out.println(
        "Compared " + compared + " queries with Jena, " + withRows + " of them with rows");
  }

  static Map<List<Term>, Long> tally(TestStore store, SparqlQuery query, boolean rules) {
    Query plan = query.statement().query();
    Map<List<Term>, Long> counts = new HashMap<>();
    store
        .database()
        .run(
            rules ? query.statement() : Statement.withoutRules(plan),
            new QueryControl(),
            rows -> {
              for (int row = 0; row < rows.size(); row++) {
                List<Term> terms = new ArrayList<>();
                for (int column = 0; column < plan.columns().size(); column++) {
                  long id = rows.column(column)[row];
                  terms.add(id == Dictionary.NONE ? null : rows.decode(column, id).toTerm());
                }
                counts.merge(terms, rows.repeats(row), Long::sum);
              }
            });
    return counts;
  }
}
