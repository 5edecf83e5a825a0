package dev.kindred.sparql.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.Inference;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.sparql.testing.InferenceHistory.Ask;
import dev.kindred.sparql.testing.InferenceHistory.AskSchema;
import dev.kindred.sparql.testing.InferenceHistory.Compact;
import dev.kindred.sparql.testing.InferenceHistory.Load;
import dev.kindred.sparql.testing.InferenceHistory.Modify;
import dev.kindred.sparql.testing.InferenceHistory.Step;
import dev.kindred.sparql.testing.InferenceHistory.Write;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Takes the steps of an [InferenceHistory] on a store and on an [InferenceOracle], and throws an
/// [AssertionError] where their answers differ.
public final class InferenceReplay {
  /// The oracle takes minutes over the cross products that some random queries are.
  private static final int MOST_MATCHES = 5000;

  private final Database writer;
  private final SparqlOptions plain;
  private final SparqlOptions inferring;
  private final InferenceOracle oracle;
  private final Counts counts;
  private final Map<Database, Sparql> readers = new HashMap<>();
  private final Map<Prepared, SparqlQuery> prepared = new HashMap<>();

  private record Prepared(Database reader, QueryRequest request) {}

  /// How much some histories have put to the test.
  public static final class Counts {
    private int compared;
    private int tooLarge;
    private int withRows;
    private int changedByInference;

    public int withRows() {
      return withRows;
    }

    /// Prints the counts, and fails if the queries showed little.
    public void check() {
      System.out.printf(
          "Compared %d queries, %d with rows, and %d of a sample of a tenth had others without inference. %d more were too large%n",
          compared, withRows, changedByInference, tooLarge);
      assertThat(withRows).isGreaterThan(compared / 2);
      assertThat(changedByInference).isGreaterThan(compared / 10 / 4);
      assertThat(tooLarge).isLessThanOrEqualTo(compared / 20);
    }
  }

  /// @param writer a store that is loaded with `trig`, and takes the writes
  public InferenceReplay(
      Database writer, String trig, Inference level, boolean union, Counts counts) {
    this.writer = writer;
    this.plain = SparqlOptions.DEFAULTS.withUnionDefaultGraph(union);
    this.inferring = plain.withInference(level);
    this.oracle = new InferenceOracle(trig, level == Inference.OWL, union);
    this.counts = counts;
  }

  public void take(Step step) {
    take(step, writer);
  }

  /// Takes a step, whose query goes to a database that shows the writer's store.
  public void take(Step step, Database reader) {
    switch (step) {
      case Load _ -> {}
      case Compact _ -> writer.store().compact();
      case Write(String text) -> {
        update(new Sparql(writer, SparqlOptions.DEFAULTS), text);
        oracle.update(text);
      }
      case Modify(String first, String deleted, String inserted, String where) -> {
        update(
            inferring(writer),
            "INSERT DATA { %s } ; DELETE { %s } INSERT { %s } WHERE { %s }"
                .formatted(first, deleted, inserted, where));
        oracle.update("INSERT DATA { " + first + " }");
        oracle.modify(deleted, inserted, where);
      }
      case AskSchema(String query) ->
          compare(
              rows(inferring(reader).prepare(request(query, List.of()))), oracle.schemaRows(query));
      case Ask ask when isLarge(ask) -> counts.tooLarge++;
      case Ask(String query, List<String> from, boolean kept) -> {
        QueryRequest request = request(query, from);
        List<String> found =
            rows(
                kept
                    ? prepared.computeIfAbsent(
                        new Prepared(reader, request), _ -> inferring(reader).prepare(request))
                    : inferring(reader).prepare(request));
        compare(found, oracle.rows(query, from, found));
        counts.withRows += found.isEmpty() ? 0 : 1;
        if (counts.compared++ % 10 == 0
            && !found.equals(rows(new Sparql(reader, plain).prepare(request)))) {
          counts.changedByInference++;
        }
      }
    }
  }

  /// Whether a query's pattern has too many matches, whatever its head makes of them. The oracle
  /// counts them, and stops at the limit, so the store under test has no say and is not warmed up.
  private boolean isLarge(Ask ask) {
    String query = ask.query();
    String pattern = query.substring(query.indexOf('{'), query.lastIndexOf('}') + 1);
    return oracle.matches(pattern, ask.from(), MOST_MATCHES) == MOST_MATCHES;
  }

  private Sparql inferring(Database database) {
    return readers.computeIfAbsent(database, _ -> new Sparql(database, inferring));
  }

  private static QueryRequest request(String query, List<String> from) {
    return QueryRequest.of(Oracle.PREFIXES + InferenceOracle.text(query, from));
  }

  private static void update(Sparql sparql, String text) {
    sparql.update(
        QueryRequest.of(Oracle.PREFIXES + RandomOntology.PREFIXES + text), new QueryControl());
  }

  private static List<String> rows(SparqlQuery query) {
    return InferenceOracle.unlabelled(TestStore.rows(query, false));
  }

  private static void compare(List<String> found, List<String> expected) {
    if (!found.equals(expected)) {
      throw new AssertionError(
          "missing " + without(expected, found) + ", extra " + without(found, expected));
    }
  }

  private static List<String> without(List<String> rows, List<String> others) {
    List<String> left = new ArrayList<>(rows);
    others.forEach(left::remove);
    return left;
  }
}
