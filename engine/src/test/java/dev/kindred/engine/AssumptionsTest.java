package dev.kindred.engine;

import static dev.kindred.engine.SmallStore.pattern;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Plan;
import dev.kindred.engine.RandomGraph.Quad;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.store.term.Term;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// A plan outlives the writes that leave its assumptions whole, and no others.
class AssumptionsTest {
  private static final List<String> DATA =
      List.of(
          "ada a Person",
          "bo a Person",
          "rex a Dog",
          "ada knows bo",
          "bo knows rex",
          "ada name n1",
          "bo name n2",
          "p1 author ada",
          "p1 title t1",
          "cy a Person",
          "cy name n3");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        // Another predicate; more of the same kinds; a loss that nothing rested on
        "?x knows ?y, ?y name ?n ~ p1 cites p2 ~ true",
        "?x knows ?y, ?y name ?n ~ cy knows ada ~ true",
        "?x knows ?y, ?y name ?n ~ bo name n2 ~ true",
        "ada ?p ?o ~ ada likes tea ~ true",
        "?x title ?t, ?x name ?n ~ p1 title n1 ~ true",
        // A kind gains a predicate; a dropped check; a proof of emptiness; an absent constant
        "?x knows ?y, ?y name ?n ~ rex name n1 ~ false",
        "?x knows ?y, ?x a Person ~ bo a Person ~ false",
        "?x author ?y, ?y a Person ~ p1 author rex ~ false",
        "?x title ?t, ?x name ?n ~ p1 name n1 ~ false",
        "dee name ?n ~ dee name n1 ~ false"
      })
  void aWriteDropsOnlyWhatItBreaks(String edges, String write, boolean kept) {
    try (SmallStore store = new SmallStore(folder, DATA)) {
      store.toggle("first recent term");
      Statement statement = planned(store, pattern(edges));
      store.toggle(write);
      assertThat(store.reuses(statement)).isEqualTo(kept);
    }
  }

  @Test
  void aPlanThatTestsRangesOutlivesAStreamOfNewVertices() {
    try (SmallStore store = new SmallStore(folder, DATA)) {
      List.of("new0 name m0", "bo knows new0").forEach(store::toggle);
      Statement statement = planned(store, pattern("bo knows ?y, ?y name ?n"));
      for (int number = 1; number < 6; number++) {
        List.of("new" + number + " name m" + number, "bo knows new" + number)
            .forEach(store::toggle);
        assertThat(store.reuses(statement)).isTrue();
      }
    }
  }

  @Test
  void aProofThatAllHaveAPartnerEndsWithTheFirstThatHasNone() {
    try (SmallStore store = new SmallStore(folder, DATA)) {
      List.of("p1 author new0", "new0 name new0").forEach(store::toggle);
      Plan nameless = new Plan.Minus(pattern("?paper author ?who"), pattern("?who name ?name"));
      Statement statement = planned(store, nameless);
      store.toggle("p1 author bo");
      assertThat(store.reuses(statement)).isTrue();
      store.toggle("p1 author new1");
      assertThat(store.reuses(statement)).isFalse();
      assertThat(store.answer(nameless)).hasSize(1);
    }
  }

  @Test
  void otherSizesOrOtherIdsCallForAnotherPlan() {
    try (SmallStore store = new SmallStore(folder, DATA)) {
      store.toggle("ada knows new0");
      Statement statement = planned(store, pattern("?x knows ?y"));
      IntStream.range(1, 100).forEach(number -> store.toggle("ada knows new" + number));
      assertThat(store.reuses(statement)).isFalse();
      store.compact();
      assertThat(store.reuses(statement)).isFalse();
    }
  }

  @Test
  void randomPlansKeepTheirAnswersBetweenRandomWrites() {
    int[] runs = new int[2];
    for (int seed = 0; seed < Integer.getInteger("kindred.graphs", 12); seed++) {
      Random random = new Random(seed);
      RandomGraph graph = new RandomGraph(random, 10, 50);
      RandomPlans plans = new RandomPlans(random, graph);
      List<Statement> statements = new ArrayList<>();
      for (int number = 0; number < 10; number++) {
        Stream.of(
                plans.largePattern(),
                plans.nested(2, false),
                plans.nested(3, false),
                plans.inNamedGraphs())
            .forEach(plan -> statements.add(Answers.statement(plan, SearchOptions.DEFAULTS)));
      }
      try (SmallStore store =
          new SmallStore(folder.resolve("seed" + seed), graph.quads, seed % 3 == 0 ? 3 : 1000)) {
        for (int round = 0; round < 40; round++) {
          for (Statement statement : List.copyOf(statements)) {
            try {
              runs[store.reuses(statement) ? 1 : 0]++;
            } catch (NaiveEvaluator.TooLarge _) {
              statements.remove(statement);
            }
          }
          store.toggle(randomChange(store.quads(), graph, random));
        }
      }
    }
    assertThat(runs[0]).as("runs with a new plan").isGreaterThan(1000);
    assertThat(runs[1]).as("runs with an old plan").isGreaterThan(runs[0]);
  }

  /// A quad of the store, or one like it with a part changed, often to a new term.
  private static Quad randomChange(List<Quad> quads, RandomGraph graph, Random random) {
    Quad like =
        quads.get(quads.size() - 1 - random.nextInt(random.nextBoolean() ? 4 : quads.size()));
    Term other = random.nextBoolean() ? graph.vertex() : RandomGraph.iri("v", random.nextInt(40));
    return switch (random.nextInt(8)) {
      case 0 -> like;
      case 1, 2 -> new Quad(other, like.predicate(), like.object(), like.graph());
      case 3, 4 -> new Quad(like.subject(), like.predicate(), other, like.graph());
      case 5 -> new Quad(like.subject(), like.predicate(), graph.literal(), null);
      case 6 ->
          new Quad(like.subject(), RandomGraph.iri("p", random.nextInt(7)), like.object(), null);
      default -> new Quad(like.subject(), like.predicate(), like.object(), graph.graph());
    };
  }

  private static Statement planned(SmallStore store, Plan plan) {
    Statement statement = Answers.statement(plan, SearchOptions.DEFAULTS);
    assertThat(store.reuses(statement)).isFalse();
    return statement;
  }
}
