package dev.kindred.engine;

import static dev.kindred.engine.RandomGraph.TYPE;
import static dev.kindred.engine.RandomGraph.iri;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.Operator;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.store.Store;
import dev.kindred.store.Transaction;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Lists long enough to be cut, searched, marked and leaped through, against sets of bits. Groups
/// have members, and linked groups are asked for those that they share.
class LongListsTest {
  private static final int GROUPS = 48;
  private static final int MEMBERS = 3000;
  private static final int CLASSES = 4;
  private static final Variable MEMBER = new Variable("member");
  private static final List<Variable> CHAIN =
      List.of(new Variable("first"), new Variable("second"), new Variable("third"));

  @TempDir Path folder;
  private final BitSet[] members = new BitSet[GROUPS];
  private final Set<String> operators = new TreeSet<>();

  @Test
  void everyOperatorFindsTheSharedMembers() {
    for (int seed = 0; seed < 4; seed++) {
      Random random = new Random(seed);
      try (Database database = Database.open(Store.openOrCreate(folder.resolve("store" + seed)))) {
        fill(database, random, seed / 3.0);
        database.store().compact();
        compare(database);
        change(database, random);
        compare(database);
      }
    }
    assertThat(operators).contains("intersect", "check");
  }

  @Test
  void listsThatLieInRunsAreIntersectedBecauseLeapingIsCheap() {
    try (Database database = Database.open(Store.openOrCreate(folder))) {
      fill(database, new Random(1), 0);
      database.store().compact();
      double inRuns = explain(database, statement(2, -1)).predictedWarmMicros();
      assertThat(operators).contains("intersect");
      try (Database scattered = Database.open(Store.openOrCreate(folder.resolve("other")))) {
        fill(scattered, new Random(1), 1);
        scattered.store().compact();
        assertThat(explain(scattered, statement(2, -1)).predictedWarmMicros())
            .isGreaterThan(2 * inRuns);
      }
    }
  }

  private void compare(Database database) {
    for (Operator cheap : List.of(Operator.INTERSECT, Operator.CHECK)) {
      database.save(Coefficients.defaults().scaled(0.001, cheap, Operator.EXPAND));
      for (int length = 2; length <= CHAIN.size(); length++) {
        for (int type = -1; type < CLASSES; type++) {
          Statement statement = statement(length, type);
          assertThat(Answers.counted(Answers.of(database, statement, new QueryControl())))
              .as(explain(database, statement).toText())
              .isEqualTo(Answers.counted(shared(length, type)));
        }
      }
    }
  }

  private Explanation explain(Database database, Statement statement) {
    Explanation explanation =
        Explanation.of(database, statement, new QueryControl(), false, Map.of());
    explanation.steps().forEach(step -> operators.add(step.operator()));
    return explanation;
  }

  /// The members of `length` successive groups, and only those of a class unless that is negative.
  private static Statement statement(int length, int type) {
    List<Edge> edges = new ArrayList<>();
    for (int place = 0; place < length; place++) {
      edges.add(edge(CHAIN.get(place), iri("has", 0), MEMBER));
      if (place > 0) {
        edges.add(edge(CHAIN.get(place - 1), iri("next", 0), CHAIN.get(place)));
      }
    }
    if (type >= 0) {
      edges.add(edge(MEMBER, TYPE, new Constant(iri("C", type))));
    }
    return Answers.statement(
        new Plan.Project(List.of(CHAIN.getFirst(), MEMBER), Plan.Pattern.of(edges)),
        SearchOptions.DEFAULTS.withBudgetShare(Double.POSITIVE_INFINITY));
  }

  private List<Map<Variable, Term>> shared(int length, int type) {
    List<Map<Variable, Term>> rows = new ArrayList<>();
    for (int group = 0; group < GROUPS; group++) {
      BitSet common = (BitSet) members[group].clone();
      for (int step = 1; step < length; step++) {
        common.and(members[(group + step) % GROUPS]);
      }
      for (int member : common.stream().toArray()) {
        if (type < 0 || type == typeOf(member)) {
          rows.add(Map.of(CHAIN.getFirst(), iri("group", group), MEMBER, member(member)));
        }
      }
    }
    return rows;
  }

  /// Gives a share of the groups scattered members, and the rest a few runs. Runs of successive
  /// groups overlap in at most a few members, at their ends.
  private void fill(Database database, Random random, double scatteredShare) {
    try (Transaction changes = database.store().begin()) {
      for (int member = 0; member < MEMBERS; member++) {
        put(changes, true, member(member), TYPE, iri("C", typeOf(member)));
      }
      for (int group = 0; group < GROUPS; group++) {
        members[group] = new BitSet();
        if (random.nextDouble() < scatteredShare) {
          random.ints(random.nextInt(1500), 0, MEMBERS).forEach(members[group]::set);
        } else {
          for (int run = 0; run < MEMBERS; run += MEMBERS / CLASSES) {
            int start = run + group % 3 * 240;
            members[group].set(start, start + 239 + random.nextInt(4));
          }
        }
        put(changes, true, iri("group", group), iri("next", 0), iri("group", (group + 1) % GROUPS));
        for (int member : members[group].stream().toArray()) {
          put(changes, true, iri("group", group), iri("has", 0), member(member));
        }
      }
      changes.commit();
    }
  }

  /// Leaves some lists in the delta and others as they are stored.
  private void change(Database database, Random random) {
    try (Transaction changes = database.store().begin()) {
      for (int edit = 0; edit < GROUPS; edit++) {
        int group = random.nextInt(GROUPS);
        int member = random.nextInt(MEMBERS);
        members[group].flip(member);
        put(
            changes,
            members[group].get(member),
            iri("group", group),
            iri("has", 0),
            member(member));
      }
      changes.commit();
    }
  }

  private static void put(
      Transaction changes, boolean present, Term subject, Term predicate, Term object) {
    TermBuffer[] terms = {
      new TermBuffer().set(subject), new TermBuffer().set(predicate), new TermBuffer().set(object)
    };
    if (present) {
      changes.add(terms[0], terms[1], terms[2], null);
    } else {
      changes.remove(terms[0], terms[1], terms[2], null);
    }
  }

  private static int typeOf(int member) {
    return member / (MEMBERS / CLASSES);
  }

  /// Names of one length, so that ids are in the order of numbers.
  private static Term member(int number) {
    return iri("member", 10_000 + number);
  }

  private static Edge edge(Operand subject, Term predicate, Operand object) {
    return new Edge(subject, new Constant(predicate), object, Scope.DEFAULT);
  }
}
