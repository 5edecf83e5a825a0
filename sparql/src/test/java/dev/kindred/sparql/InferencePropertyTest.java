package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.testing.InferenceOracle;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.RandomOntology;
import dev.kindred.sparql.testing.RandomSparql;
import dev.kindred.sparql.testing.TestStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// Random ontologies, data, updates and queries agree with Jena over a naive materialisation. A
/// longer run takes `-Dkindred.graphs=N` and `-Dkindred.seed=N`. A failure is shrunk.
class InferencePropertyTest {
  private static final int STORES = Integer.getInteger("kindred.graphs", 36);
  private static final int FIRST_SEED = Integer.getInteger("kindred.seed", 0);
  private static final int STEPS = 50;
  private static final int MOST_FAILURES = 3;

  private sealed interface Step {}

  /// Triples that the store is loaded with.
  private record Load(String trig) implements Step {}

  /// An update without inference.
  private record Write(String text) implements Step {}

  /// One request that inserts some triples, and then has a WHERE that must see what follows.
  private record Modify(String first, String deleted, String inserted, String where)
      implements Step {}

  /// @param kept whether the query that was prepared for this text before is run again
  private record Ask(String query, List<String> from, boolean kept) implements Step {}

  /// A query for what is above or below in a hierarchy.
  private record AskSchema(String query) implements Step {}

  private record Compact() implements Step {}

  private record Setup(Inference level, boolean union, int maxKinds, long deltaQuads) {}

  private record Failure(int step, String message) {}

  private int compared;
  private int withRows;
  private int changedByInference;

  @Test
  void randomHistoriesAgreeWithAMaterialisation() {
    List<String> failures = new ArrayList<>();
    for (int seed = FIRST_SEED;
        seed < FIRST_SEED + STORES && failures.size() < MOST_FAILURES;
        seed++) {
      Setup setup =
          new Setup(
              seed % 4 == 0 ? Inference.RDFS : Inference.OWL,
              seed % 7 == 6,
              seed % 3 == 0 ? 2 : 1000,
              seed % 5 == 0 ? 8 : 100_000);
      List<Step> steps = history(new RandomOntology(seed), setup);
      Optional<Failure> failure = run(setup, steps);
      if (failure.isPresent()) {
        failures.add("seed " + seed + ", " + setup + "\n" + shrink(setup, steps, failure.get()));
      }
    }
    assertThat(String.join("\n", failures)).isEmpty();
    System.out.printf(
        "Compared %d queries, %d with rows, and %d of a sample of a tenth had others without inference%n",
        compared, withRows, changedByInference);
    assertThat(withRows).isGreaterThan(compared / 2);
    assertThat(changedByInference).isGreaterThan(compared / 10 / 4);
  }

  private static List<Step> history(RandomOntology random, Setup setup) {
    List<Step> steps = new ArrayList<>();
    Stream.concat(
            Stream.generate(random::axiom).limit(2 + random.below(14)),
            Stream.generate(random::fact).limit(5 + random.below(30)))
        .forEach(triples -> steps.add(new Load(random.anywhere(triples))));
    List<Ask> asked = new ArrayList<>(List.of(new Ask("SELECT * %s { ?a a ?k }", List.of(), true)));
    for (int step = 0; step < STEPS; step++) {
      Ask earlier = asked.get(random.below(asked.size()));
      steps.add(
          switch (random.below(20)) {
            case 0, 1, 2 -> new Write(write(random));
            // What an update deletes from a merge of graphs is not the matter here.
            case 3 -> setup.union() ? new Compact() : modify(random);
            case 4 -> random.below(2) == 0 ? new Compact() : earlier;
            case 5, 6, 7 -> earlier;
            case 8, 9 -> new Ask(random.withNewConstants(earlier.query()), earlier.from(), false);
            case 10 -> setup.union() ? hierarchy(random) : earlier;
            default -> {
              asked.add(new Ask(random.query(), random.from(), random.below(2) == 0));
              yield asked.getLast();
            }
          });
    }
    return steps;
  }

  private static String write(RandomOntology random) {
    String facts = RandomSparql.repeat(1 + random.below(10), random::fact, " . ");
    return switch (random.below(8)) {
      case 0, 1 -> "INSERT DATA { " + random.anywhere(facts) + " }";
      case 2 -> "DELETE WHERE { " + random.anywhere(random.triple().replace(" .", "")) + " }";
      case 3, 4, 5 -> "INSERT DATA { " + random.anywhere(random.axiom()) + " }";
      default -> "DELETE WHERE { " + random.anywhere(random.axiomPattern()) + " }";
    };
  }

  private static Modify modify(RandomOntology random) {
    String matched = random.triple();
    return new Modify(
        random.anywhere(random.pick(random.axiom(), random.fact())),
        random.pick("", matched),
        random.triple(),
        matched + random.pick("", " " + random.triple()));
  }

  private static AskSchema hierarchy(RandomOntology random) {
    boolean classes = random.below(2) == 0;
    String term = classes ? random.type() : random.property();
    String link = classes ? " rdfs:subClassOf " : " rdfs:subPropertyOf ";
    return new AskSchema(
        "SELECT ?x { %s FILTER(isIRI(?x) && ?x != %s) }"
            .formatted(random.pick("?x" + link + term, term + link + "?x"), term));
  }

  private Optional<Failure> run(Setup setup, List<Step> steps) {
    String trig =
        steps.stream()
            .map(step -> step instanceof Load(String text) ? text + "\n" : "")
            .collect(Collectors.joining());
    InferenceOracle oracle =
        new InferenceOracle(trig, setup.level() == Inference.OWL, setup.union());
    try (TestStore store = TestStore.of(RandomOntology.PREFIXES + trig, setup.maxKinds())) {
      store.reopen(setup.deltaQuads());
      SparqlOptions options = SparqlOptions.DEFAULTS.withUnionDefaultGraph(setup.union());
      Run run =
          new Run(
              store,
              new Sparql(store.database(), options),
              new Sparql(store.database(), options.withInference(setup.level())),
              oracle,
              new HashMap<>());
      for (int step = 0; step < steps.size(); step++) {
        try {
          take(steps.get(step), run);
        } catch (AssertionError | RuntimeException | StackOverflowError e) {
          return Optional.of(
              new Failure(step, e + " " + Stream.of(e.getStackTrace()).limit(2).toList()));
        }
      }
    }
    return Optional.empty();
  }

  private record Run(
      TestStore store,
      Sparql plain,
      Sparql inferring,
      InferenceOracle oracle,
      Map<String, SparqlQuery> prepared) {}

  private void take(Step step, Run run) {
    switch (step) {
      case Load _ -> {}
      case Compact _ -> run.store().database().store().compact();
      case Write(String text) -> {
        update(new Sparql(run.store().database(), SparqlOptions.DEFAULTS), text);
        run.oracle().update(text);
      }
      case Modify(String first, String deleted, String inserted, String where) -> {
        update(
            run.inferring(),
            "INSERT DATA { %s } ; DELETE { %s } INSERT { %s } WHERE { %s }"
                .formatted(first, deleted, inserted, where));
        run.oracle().update("INSERT DATA { " + first + " }");
        run.oracle().modify(deleted, inserted, where);
      }
      case AskSchema(String query) ->
          compare(
              rows(run.inferring().prepare(Oracle.PREFIXES + RandomOntology.PREFIXES + query)),
              run.oracle().schemaRows(query));
      case Ask(String query, List<String> from, boolean kept) -> {
        String text = Oracle.PREFIXES + InferenceOracle.text(query, from);
        List<String> found =
            rows(
                kept
                    ? run.prepared().computeIfAbsent(text, run.inferring()::prepare)
                    : run.inferring().prepare(text));
        compare(found, run.oracle().rows(query, from, found));
        withRows += found.isEmpty() ? 0 : 1;
        if (compared++ % 10 == 0 && !found.equals(rows(run.plain().prepare(text)))) {
          changedByInference++;
        }
      }
    }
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

  /// Drops runs of steps, shorter and shorter, for as long as the history still fails.
  private String shrink(Setup setup, List<Step> history, Failure first) {
    Failure failure = first;
    List<Step> steps = history.subList(0, failure.step() + 1);
    for (int length = steps.size() / 2; length > 0; length /= 2) {
      for (int end = steps.size() - 1; end > 0; end = Math.min(end - length, steps.size() - 1)) {
        List<Step> fewer = new ArrayList<>(steps);
        fewer.subList(Math.max(0, end - length), end).clear();
        Optional<Failure> still = run(setup, fewer);
        if (still.isPresent()) {
          failure = still.get();
          steps = fewer.subList(0, failure.step() + 1);
        }
      }
    }
    return steps.stream().map(step -> "  " + step + "\n").collect(Collectors.joining())
        + "  "
        + failure.message();
  }
}
