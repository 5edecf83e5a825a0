package dev.kindred.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.engine.RandomGraph.Quad;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.subgraph.Matcher;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.enumerator.search.VertexOrders;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import dev.kindred.typestats.CandidateSpace;
import dev.kindred.typestats.PatternGraph;
import dev.kindred.typestats.SpaceEstimator;
import dev.kindred.typestats.TypeInference;
import dev.kindred.typestats.TypedPattern;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Backtracking gives what the definition of a pattern does, in every order.
class BacktrackTest {
  private static final Term EDGE = SmallStore.term("e");

  @TempDir Path folder;
  private final List<Double> errors = new ArrayList<>();

  @Test
  void countsAndListsAgreeWithTheDefinitionInRandomOrders() {
    int matched = 0;
    for (int seed = 0; seed < Integer.getInteger("kindred.graphs", 8); seed++) {
      Random random = new Random(seed);
      // Some graphs have so many vertices that domains start untouched.
      boolean large = seed % 4 == 3;
      int vertices = large ? 400 : 12;
      List<Quad> quads = graph(random, vertices, large ? 700 : 30);
      try (Database database = RandomGraph.load(quads, folder.resolve("store" + seed), 1000);
          Snapshot snapshot = database.snapshot()) {
        for (int number = 0; number < (large ? 6 : 60); number++) {
          Plan.Pattern pattern =
              pattern(random, 2 + random.nextInt(large ? 4 : 7), vertices, !large);
          TypedPattern typed =
              TypeInference.infer(pattern, snapshot.graph(), new QueryControl()).orElse(null);
          if (typed != null) {
            matched += compare(typed, matches(pattern, typed.variables(), quads), random) ? 1 : 0;
          }
        }
      }
    }
    assertThat(matched).isGreaterThan(100);
    Collections.sort(errors);
    assertThat(Math.exp(errors.get(errors.size() * 9 / 10)))
        .as("q-error of nine in ten estimates")
        .isLessThan(1.5);
  }

  private boolean compare(TypedPattern typed, List<List<Term>> expected, Random random) {
    QueryControl control = new QueryControl();
    CandidateSpace space =
        CandidateSpace.of(PatternGraph.of(typed).orElseThrow(), typed.graph(), control);
    List<Integer> order =
        new ArrayList<>(IntStream.range(0, space.pattern().size()).boxed().toList());
    Collections.shuffle(order, random);
    // A small memo fills and starts again.
    Matcher matcher =
        new Matcher(
            space, order, new Account(control), random.nextBoolean() ? 2000 : 1 << 20, () -> {});
    assertThat(matcher.count()).as("%s", typed.links()).isEqualTo(expected.size());
    long wanted = random.nextLong() & space.pattern().vertices();
    int[] shown = BitSet.valueOf(new long[] {wanted}).stream().toArray();
    Map<List<Term>, Long> rows =
        expected.stream()
            .collect(
                Collectors.groupingBy(
                    row -> Arrays.stream(shown).mapToObj(row::get).toList(),
                    Collectors.counting()));
    Dictionary.Decoder decoder = typed.graph().dictionary().decoder();
    for (boolean anyWillDo : new boolean[] {false, true}) {
      Map<List<Term>, Long> listed = new HashMap<>();
      matcher.list(
          wanted,
          anyWillDo,
          (ids, count) -> {
            listed.merge(
                Arrays.stream(shown)
                    .mapToObj(vertex -> decoder.decode(ids[vertex]).toTerm())
                    .toList(),
                count,
                Long::sum);
            return true;
          });
      assertThat(anyWillDo ? listed.keySet() : listed).isEqualTo(anyWillDo ? rows.keySet() : rows);
    }
    if (!expected.isEmpty()) {
      double[] along = new SpaceEstimator(space).rowsAlong(VertexOrders.byStatistics(space));
      errors.add(Math.abs(Math.log(along[along.length - 1] / expected.size())));
    }
    return !expected.isEmpty();
  }

  @Test
  void plansThatBacktrackKeepTheirAnswersUnderWrites() {
    int backtracked = 0;
    for (int seed = 0; seed < 6; seed++) {
      Random random = new Random(seed);
      try (SmallStore store =
          new SmallStore(folder.resolve("seed" + seed), graph(random, 5, 16), 1000)) {
        for (int number = 0; number < 12; number++) {
          Plan.Pattern pattern = dense(random);
          List<Variable> shown =
              Variables.named(pattern).stream().filter(_ -> random.nextInt(3) == 0).toList();
          Plan plan =
              new Plan.Project(
                  shown, Plans.filtered(Plan.Pattern.of(pattern.edges()), pattern.conditions()));
          plan = number % 3 == 0 ? new Plan.Distinct(plan) : plan;
          try {
            backtracked += store.check(plan).contains("backtrack") ? 1 : 0;
            Statement statement = Answers.statement(plan, SearchOptions.DEFAULTS);
            for (int write = 0; write < 3; write++) {
              boolean _ = store.reuses(statement);
              store.toggle(new Quad(vertex(random, 7), EDGE, vertex(random, 7), null));
            }
          } catch (NaiveEvaluator.TooLarge _) {
            // Other patterns will do.
          }
        }
      }
    }
    assertThat(backtracked).isGreaterThan(20);
  }

  @Test
  void leavesThatMustDifferAreCountedAndNotListed() {
    try (SmallStore store =
        new SmallStore(
            folder, IntStream.range(0, 200).mapToObj(leaf -> "hub e leaf" + leaf).toList())) {
      long arrangements = LongStream.rangeClosed(193, 200).reduce(1, Math::multiplyExact);
      assertThat(store.answer(countOfStar(8)))
          .containsExactly(Map.of(new Variable("n"), Term.Literal.integer(arrangements)));
    }
  }

  private static Plan countOfStar(int leaves) {
    List<Variable> ends = IntStream.range(1, leaves + 1).mapToObj(BacktrackTest::variable).toList();
    List<Expression> differ = new ArrayList<>();
    ends.forEach(
        one ->
            ends.subList(0, ends.indexOf(one)).forEach(other -> differ.add(unequal(one, other))));
    return new Plan.Aggregate(
        List.of(),
        List.of(
            new Aggregation(new Variable("n"), Aggregation.Counter.ROWS, false, List.of(), true)),
        Plan.Pattern.of(ends.stream().map(end -> edge(variable(0), end)).toList())
            .withConditions(differ));
  }

  @Test
  void literalsThatAreComparedByValueAreLeftToTheirCondition() {
    List<Quad> quads =
        Stream.of(Term.Literal.integer(1), SmallStore.term("other"))
            .map(object -> new Quad(SmallStore.term("hub"), EDGE, object, null))
            .toList();
    try (Database database = RandomGraph.load(quads, folder.resolve("store"), 1000);
        Snapshot snapshot = database.snapshot()) {
      Plan.Pattern star =
          Plan.Pattern.of(List.of(edge(variable(0), variable(1)), edge(variable(0), variable(2))));
      TypedPattern typed =
          TypeInference.infer(star, snapshot.graph(), new QueryControl()).orElseThrow();
      Expression.Comparison differs = Expression.Comparison.NOT_EQUAL;
      assertThat(
              PatternGraph.isInequality(
                  TestTerms.compare(differs, variable(1), variable(2)), typed))
          .isFalse();
      assertThat(
              PatternGraph.isInequality(
                  TestTerms.compare(differs, variable(0), variable(2)), typed))
          .isTrue();
    }
  }

  private static List<Quad> graph(Random random, int vertices, int edges) {
    return Stream.generate(
            () -> new Quad(vertex(random, vertices), EDGE, vertex(random, vertices), null))
        .limit(edges)
        .distinct()
        .toList();
  }

  /// A tree, and if `odd` perhaps a forest, with further edges that close cycles, loop or name a
  /// vertex.
  private static Plan.Pattern pattern(Random random, int size, int vertices, boolean odd) {
    List<Edge> edges = new ArrayList<>();
    for (int vertex = 1; vertex < size; vertex++) {
      boolean apart = odd && size < 6 && vertex + 1 < size && random.nextInt(8) == 0;
      Variable other = variable(apart ? vertex + 1 : random.nextInt(vertex));
      edges.add(
          random.nextBoolean() ? edge(variable(vertex), other) : edge(other, variable(vertex)));
    }
    List<Variable> all = List.copyOf(Variables.of(edges));
    for (int extra = random.nextInt(3); extra > 0 && odd; extra--) {
      Operand end =
          random.nextInt(4) == 0
              ? new Constant(vertex(random, vertices))
              : all.get(random.nextInt(all.size()));
      edges.add(edge(all.get(random.nextInt(all.size())), end));
    }
    return withInequalities(edges, random, random.nextInt(4) / 3.0);
  }

  private static Plan.Pattern dense(Random random) {
    List<Edge> edges = new ArrayList<>();
    for (int vertex = 1; vertex < 6; vertex++) {
      for (int other = Math.max(0, vertex - 2); other < vertex; other++) {
        edges.add(
            random.nextBoolean()
                ? edge(variable(vertex), variable(other))
                : edge(variable(other), variable(vertex)));
      }
    }
    return withInequalities(edges, random, 0.2);
  }

  private static Plan.Pattern withInequalities(List<Edge> edges, Random random, double share) {
    List<Variable> all = List.copyOf(Variables.of(edges));
    List<Expression> conditions = new ArrayList<>();
    for (Variable one : all) {
      all.subList(0, all.indexOf(one)).stream()
          .filter(_ -> random.nextDouble() < share)
          .forEach(other -> conditions.add(unequal(one, other)));
    }
    return Plan.Pattern.of(edges).withConditions(conditions);
  }

  /// Every match, by trying each triple for each edge.
  private static List<List<Term>> matches(
      Plan.Pattern pattern, List<Variable> variables, List<Quad> quads) {
    Map<Term, List<Quad>> bySubject = quads.stream().collect(Collectors.groupingBy(Quad::subject));
    Map<Term, List<Quad>> byObject = quads.stream().collect(Collectors.groupingBy(Quad::object));
    List<Map<Operand, Term>> rows = List.of(Map.of());
    for (Edge edge : new LinkedHashSet<>(pattern.edges())) {
      List<Map<Operand, Term>> longer = new ArrayList<>();
      for (Map<Operand, Term> row : rows) {
        List<Quad> candidates =
            row.containsKey(edge.subject())
                ? bySubject.getOrDefault(row.get(edge.subject()), List.of())
                : row.containsKey(edge.object())
                    ? byObject.getOrDefault(row.get(edge.object()), List.of())
                    : quads;
        for (Quad quad : candidates) {
          if (fits(row, edge.subject(), quad.subject())
              && fits(row, edge.object(), quad.object())
              && (!edge.subject().equals(edge.object()) || quad.subject().equals(quad.object()))) {
            Map<Operand, Term> extended = new HashMap<>(row);
            extended.put(edge.subject(), quad.subject());
            extended.put(edge.object(), quad.object());
            longer.add(extended);
          }
        }
      }
      rows = longer;
    }
    List<List<Variable>> unequal =
        pattern.conditions().stream()
            .map(each -> List.copyOf(Expressions.variables(each)))
            .toList();
    return rows.stream()
        .filter(
            row ->
                unequal.stream()
                    .noneMatch(pair -> row.get(pair.getFirst()).equals(row.get(pair.getLast()))))
        .map(row -> variables.stream().map(row::get).toList())
        .toList();
  }

  private static boolean fits(Map<Operand, Term> row, Operand end, Term term) {
    return term.equals(end instanceof Constant(Term fixed) ? fixed : row.getOrDefault(end, term));
  }

  private static Expression unequal(Variable one, Variable other) {
    return new Expression.Not(new Expression.SameTerm(one, other));
  }

  private static Edge edge(Operand subject, Operand object) {
    return new Edge(subject, new Constant(EDGE), object, Scope.DEFAULT);
  }

  private static Variable variable(int number) {
    return new Variable("v" + number);
  }

  private static Term vertex(Random random, int vertices) {
    return RandomGraph.iri("v", random.nextInt(vertices));
  }
}
