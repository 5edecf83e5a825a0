package dev.kindred.enumerator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.FirstRun;
import dev.kindred.costmodel.Operator;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.PhysicalPlan;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.enumerator.search.PlanningSession;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.Transaction;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Plans on a regular graph, whose counts can be worked out. Each person lives in one of the cities
/// and knows the next three people, and each city lies in one of the countries.
class PlannerTest {
  private static final int PEOPLE = 2_000;
  private static final int CITIES = 100;
  private static final int COUNTRIES = 10;
  private static final Coefficients USUAL = Coefficients.defaults();
  private static final SearchOptions THOROUGH =
      SearchOptions.DEFAULTS.withBudgetShare(Double.POSITIVE_INFINITY).withMaxThreads(1);

  private static final Variable PERSON = new Variable("person");
  private static final Variable FRIEND = new Variable("friend");
  private static final Variable THIRD = new Variable("third");
  private static final Variable CITY = new Variable("city");
  private static final List<Edge> FRIENDS_IN_A_COUNTRY =
      List.of(
          edge(PERSON, "knows", FRIEND),
          edge(FRIEND, "lives", CITY),
          edge(CITY, "in", new Constant(iri("country3"))));
  private static final List<Edge> TRIANGLE =
      List.of(
          edge(PERSON, "knows", FRIEND),
          edge(FRIEND, "knows", THIRD),
          edge(PERSON, "knows", THIRD));

  /// Planning asks a query only whether to stop, and none here does.
  private static final Evaluation UNLIMITED =
      (Evaluation)
          Proxy.newProxyInstance(
              Evaluation.class.getClassLoader(),
              new Class<?>[] {Evaluation.class},
              (_, _, _) -> null);

  private static Store store;

  @BeforeAll
  static void load(@TempDir Path folder) {
    store = Store.openOrCreate(folder);
    try (Transaction filling = store.begin()) {
      for (int person = 0; person < PEOPLE; person++) {
        add(filling, "person" + person, "lives", "city" + person % CITIES);
        for (int ahead = 1; ahead <= 3; ahead++) {
          add(filling, "person" + person, "knows", "person" + (person + ahead) % PEOPLE);
        }
      }
      for (int city = 0; city < CITIES; city++) {
        add(filling, "city" + city, "in", "country" + city % COUNTRIES);
      }
      filling.commit();
    }
    store.compact();
  }

  @AfterAll
  static void close() {
    store.close();
  }

  @Test
  void aPlanStartsFromItsMostSelectiveEdge() {
    PhysicalPlan plan = plan(FRIENDS_IN_A_COUNTRY, THOROUGH, USUAL);
    assertThat(plan.pipeline().steps().getFirst().rows())
        .isCloseTo(CITIES / 10.0, withinPercentage(1));
    assertThat(plan.rows()).isCloseTo(3.0 * PEOPLE / COUNTRIES, withinPercentage(1));
  }

  @Test
  void aCycleIsEstimatedFromASample() {
    // The steps ahead are 1 and 1, 1 and 2, or 2 and 1.
    assertThat(plan(TRIANGLE, THOROUGH, USUAL).rows())
        .isCloseTo(3.0 * PEOPLE, withinPercentage(35));
  }

  @Test
  void noWrittenOrderIsCheaperThanTheSearchUnderAnyPrices() {
    Random random = new Random(5);
    SearchOptions search = THOROUGH.withEstimation(SearchOptions.Estimation.KINDS);
    List<Edge> edges = new ArrayList<>(FRIENDS_IN_A_COUNTRY);
    edges.add(edge(PERSON, "knows", THIRD));
    for (int trial = 0; trial < 40; trial++) {
      Coefficients prices = USUAL;
      for (Operator operator : Operator.values()) {
        prices = prices.scaled(Math.exp(random.nextGaussian()), operator);
      }
      Collections.shuffle(edges, random);
      assertThat(plan(edges, search, prices).nanos(prices))
          .as("%s", edges)
          .isLessThan(1.01 * plan(edges, search.withWritten(true), prices).nanos(prices));
    }
  }

  @Test
  void pricesDecideHowACycleIsClosed() {
    assertThat(
            operations(
                plan(TRIANGLE, THOROUGH, USUAL.scaled(1000, Operator.CHECK, Operator.HASH_PROBE))))
        .contains(Operation.Intersect.class);
    assertThat(
            operations(
                plan(
                    TRIANGLE,
                    THOROUGH,
                    USUAL.scaled(1000, Operator.INTERSECT, Operator.HASH_PROBE))))
        .contains(Operation.Check.class)
        .doesNotContain(Operation.Intersect.class);
  }

  @Test
  void edgesWhoseKindsCannotMeetAreProvedEmpty() {
    List<Edge> edges = List.of(edge(PERSON, "lives", CITY), edge(CITY, "knows", FRIEND));
    assertThat(plan(edges, THOROUGH, USUAL).provedEmpty()).isTrue();
    assertThat(plan(TRIANGLE, THOROUGH, USUAL).provedEmpty()).isFalse();
  }

  @Test
  void anInequalityDoesNotTieTogetherThePartsThatAUnionLinks() {
    Plan ends =
        Plan.Pattern.of(
                List.of(
                    edge(PERSON, "lives", new Constant(iri("city3"))), edge(FRIEND, "lives", CITY)))
            .withConditions(List.of(new Expression.Not(new Expression.SameTerm(PERSON, FRIEND))));
    Plan either =
        new Plan.Union(
            List.of(
                Plan.Pattern.of(List.of(edge(PERSON, "knows", FRIEND))),
                Plan.Pattern.of(List.of(edge(FRIEND, "knows", PERSON)))));
    try (Snapshot snapshot = store.snapshot()) {
      PhysicalPlan plan =
          Planner.plan(
              new Plan.Join(List.of(ends, either)),
              new PlanningSession(snapshot.graph(), THOROUGH, USUAL, 1, 1 << 30, UNLIMITED));
      assertThat(plan.pipeline().steps())
          .allMatch(step -> step.rows() <= 6.0 * PEOPLE / CITIES + 1);
    }
  }

  @Test
  void onlyALongPlanGetsThreads() {
    SearchOptions threaded = THOROUGH.withMaxThreads(4);
    assertThat(plan(FRIENDS_IN_A_COUNTRY, threaded, USUAL).pipeline().threads()).isEqualTo(1);
    assertThat(plan(TRIANGLE, threaded, USUAL.scaled(1000, Operator.values())).pipeline().threads())
        .isEqualTo(4);
  }

  @Test
  void theCostOfAFirstRunChangesNeitherThePlanNorItsWarmTime() {
    double[] dear = new double[FirstRun.Term.values().length];
    Arrays.fill(dear, 1e6);
    Coefficients cold = USUAL.with(new FirstRun(dear));
    PhysicalPlan usual = plan(TRIANGLE, THOROUGH, USUAL);
    PhysicalPlan other = plan(TRIANGLE, THOROUGH, cold);
    assertThat(operations(other)).isEqualTo(operations(usual));
    assertThat(other.nanos(cold))
        .isEqualTo(usual.nanos(USUAL))
        .isLessThan(usual.firstRunNanos(USUAL));
    assertThat(other.firstRunNanos(cold)).isGreaterThan(100 * usual.firstRunNanos(USUAL));
  }

  private static PhysicalPlan plan(List<Edge> edges, SearchOptions options, Coefficients prices) {
    try (Snapshot snapshot = store.snapshot()) {
      return Planner.plan(
          Plan.Pattern.of(List.copyOf(edges)),
          new PlanningSession(snapshot.graph(), options, prices, 8, 1 << 30, UNLIMITED));
    }
  }

  private static List<Class<?>> operations(PhysicalPlan plan) {
    return plan.pipeline().steps().stream()
        .map(Step::operation)
        .<Class<?>>map(Object::getClass)
        .toList();
  }

  private static void add(Transaction filling, String subject, String predicate, String object) {
    filling.add(
        new TermBuffer().set(iri(subject)),
        new TermBuffer().set(iri(predicate)),
        new TermBuffer().set(iri(object)),
        null);
  }

  private static Edge edge(Operand subject, String predicate, Operand object) {
    return new Edge(subject, new Constant(iri(predicate)), object, Scope.DEFAULT);
  }

  private static Term iri(String name) {
    return new Term.Iri("urn:" + name);
  }
}
