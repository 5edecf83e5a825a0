package dev.kindred.engine;

import static dev.kindred.engine.SmallStore.pattern;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// EXISTS, MINUS and OPTIONAL are decided by kinds where that is sound, and nowhere else.
class ProofsTest {
  private static final Plan AUTHORS = pattern("?paper author ?who");
  private static final List<String> DATA =
      List.of(
          "p1 a Paper",
          "p2 a Paper",
          "ada a Person",
          "bo a Person",
          "uni a School",
          "p1 author ada",
          "p1 author bo",
          "p2 author bo",
          "ada name n1",
          "ada name n2",
          "bo name n3",
          "ada at uni",
          "bo at uni",
          "uni city rome",
          "ada mail m1",
          "p1 title t1",
          "ada phone f1",
          "bo phone f2 g");

  @TempDir Path folder;
  private SmallStore store;

  @BeforeEach
  void load() {
    store = new SmallStore(folder, DATA);
  }

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void whatEveryMemberHasIsNotLookedFor() {
    assertDecided(true, AUTHORS, pattern("?who name ?name"));
    assertDecided(true, AUTHORS, pattern("?who a Person, ?who at uni"));
    assertDecided(true, AUTHORS, pattern("?who at ?school, ?school city ?city"));
    assertDecided(true, pattern("?who name ?name"), pattern("?paper author ?who"));
    assertDecided(true, AUTHORS, pattern("?who phone ?phone", new Scope.Merged(true, null)));
  }

  @Test
  void whatNoMemberHasIsNotLookedFor() {
    assertDecided(true, AUTHORS, pattern("?who title ?title"));
    store.toggle("bo title t2");
    assertDecided(false, AUTHORS, pattern("?who title ?title"));
  }

  @Test
  void whatOnlySomeHaveIsLookedFor() {
    assertDecided(false, AUTHORS, pattern("?who mail ?mail"));
    assertDecided(false, AUTHORS, pattern("?who name n1"));
    assertDecided(false, AUTHORS, pattern("?who phone ?phone"));
    assertDecided(false, pattern("?paper author ?who, ada name ?name"), pattern("?who name ?name"));
  }

  @Test
  void anEdgeBetweenTwoBoundVariablesIsLookedFor() {
    assertDecided(false, pattern("?paper a Paper, ?who a Person"), AUTHORS);
  }

  @Test
  void aVariableThatMayBeUnboundProvesNothing() {
    Plan rows = new Plan.Union(List.of(AUTHORS, pattern("?paper title ?text")));
    assertDecided(false, rows, pattern("?who title ?title"));
    assertDecided(false, rows, pattern("?who name ?name"));
  }

  @Test
  void aProofFollowsTheChanges() {
    Plan named = pattern("?who name ?name");
    store.toggle("ada name n1");
    assertDecided(true, AUTHORS, named);
    store.toggle("ada name n2");
    assertDecided(false, AUTHORS, named);
    store.toggle("ada name n2 g");
    assertDecided(false, AUTHORS, named);
    store.toggle("ada name n2");
    assertDecided(true, AUTHORS, named);
    store.toggle("p2 author cy");
    assertDecided(false, AUTHORS, named);
  }

  @Test
  void anEdgeThatCameAndWentProvesNothing() {
    Plan mailed = pattern("?who mail ?mail");
    store.toggle("bo mail m1");
    assertDecided(true, AUTHORS, mailed);
    store.toggle("ada mail m2");
    store.toggle("bo mail m1");
    assertDecided(false, AUTHORS, mailed);
  }

  @Test
  void answersSurviveRandomChanges() {
    Random random = new Random(5);
    List<String> lines = new ArrayList<>(DATA);
    lines.addAll(List.of("p2 author cy", "cy name n1", "cy at uni", "bo name n3 g", "bo at lab"));
    for (int round = 0; round < 30; round++) {
      String line = lines.get(random.nextInt(lines.size()));
      store.toggle(line);
      for (String body : List.of("?who name ?name", "?who at ?school, ?school city rome")) {
        forms(AUTHORS, pattern(body)).forEach(store::check);
      }
      if (random.nextInt(4) > 0) {
        store.toggle(line);
      }
    }
  }

  private void assertDecided(boolean decided, Plan rows, Plan body) {
    for (Plan plan : forms(rows, body)) {
      List<String> steps = store.check(plan);
      assertThat(Collections.disjoint(steps, List.of("exists", "not-exists", "optional")))
          .as(() -> plan + "\n" + steps)
          .isEqualTo(decided);
    }
  }

  private static List<Plan> forms(Plan rows, Plan body) {
    Expression exists = new Expression.Exists(body);
    return List.of(
        new Plan.Filter(exists, rows),
        new Plan.Filter(new Expression.Not(exists), rows),
        new Plan.Extend(new Variable("found"), exists, rows),
        new Plan.Minus(rows, body),
        new Plan.LeftJoin(rows, body, Constant.TRUE));
  }
}
