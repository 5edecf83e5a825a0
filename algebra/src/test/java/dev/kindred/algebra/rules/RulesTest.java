package dev.kindred.algebra.rules;

import static dev.kindred.algebra.rules.Sketch.call;
import static dev.kindred.algebra.rules.Sketch.chance;
import static dev.kindred.algebra.rules.Sketch.count;
import static dev.kindred.algebra.rules.Sketch.equal;
import static dev.kindred.algebra.rules.Sketch.filter;
import static dev.kindred.algebra.rules.Sketch.join;
import static dev.kindred.algebra.rules.Sketch.operand;
import static dev.kindred.algebra.rules.Sketch.optional;
import static dev.kindred.algebra.rules.Sketch.pattern;
import static dev.kindred.algebra.rules.Sketch.terms;
import static dev.kindred.algebra.rules.Sketch.union;
import static dev.kindred.algebra.rules.Sketch.variable;
import static dev.kindred.algebra.rules.Sketch.variables;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/// Where each rule must fire, and where it must not.
class RulesTest {
  private static final Plan.Pattern AGE = pattern("?x age ?a");
  private static final Plan.Pattern KNOWS = pattern("?x knows ?y");
  private static final Plan.Pattern NAME = pattern("?y name ?n");

  @Test
  void flattenJoinsAndUnions() {
    Rule rule = new FlattenJoinsAndUnions();
    assertThat(rule.apply(join(join(AGE, KNOWS), Plan.UNIT, NAME)))
        .contains(join(AGE, KNOWS, NAME));
    assertThat(rule.apply(union(AGE, Plan.EMPTY))).contains(AGE);
    assertThat(rule.apply(union(AGE, Plan.UNIT))).isEmpty();
    assertThat(rule.apply(join(union(AGE, KNOWS), NAME))).isEmpty();
  }

  @Test
  void inlineBinding() {
    Rule rule = new InlineBinding();
    Variable bound = variable("?b");
    Expression value = Sketch.call("?a");
    Expression.Call reader = (Expression.Call) Sketch.call("?b");
    Expression inlined = new Expression.Call(reader.function(), List.of(value));
    Plan binding = new Plan.Extend(bound, value, AGE);
    assertThat(rule.apply(filter(reader, binding)))
        .contains(new Plan.Extend(bound, value, filter(inlined, AGE)));
    assertThat(rule.apply(filter(new Expression.Bound(bound), binding))).isEmpty();
    assertThat(rule.apply(filter(reader, new Plan.Extend(bound, Sketch.chance("?a"), AGE))))
        .isEmpty();

    Plan next = new Plan.Extend(variable("?c"), reader, binding);
    assertThat(InlineBinding.intoReader(next, Set.of()))
        .isEqualTo(new Plan.Extend(variable("?c"), inlined, binding));
    assertThat(InlineBinding.intoReader(next, Set.of(bound))).isEqualTo(next);
    // The first binding reads ?a while it is still unbound.
    Plan rebound =
        new Plan.Extend(
            variable("?c"),
            reader,
            new Plan.Extend(
                variable("?a"), Sketch.chance(""), new Plan.Extend(bound, value, KNOWS)));
    assertThat(InlineBinding.intoReader(rebound, Set.of())).isEqualTo(rebound);
  }

  @Test
  void mergePatterns() {
    Rule rule = new MergePatterns();
    assertThat(
            rule.apply(
                join(
                    AGE.limitedTo(variable("?x"), terms("a b")),
                    KNOWS.limitedTo(variable("?x"), terms("b c")))))
        .contains(pattern("?x age ?a", "?x knows ?y").limitedTo(variable("?x"), terms("b")));
    assertThat(rule.apply(join(AGE, new Plan.Slice(0, 5, KNOWS)))).isEmpty();
    assertThat(rule.apply(union(AGE, KNOWS))).isEmpty();
  }

  @Test
  void valuesIntoPattern() {
    Rule rule = new ValuesIntoPattern();
    Plan.Pattern limited = AGE.limitedTo(variable("?x"), terms("a b"));
    assertThat(rule.apply(join(Sketch.values("?x", "a", "b"), AGE))).contains(limited);
    Plan repeating = Sketch.values("?x", "a", "b", "a");
    assertThat(rule.apply(join(repeating, AGE))).contains(join(repeating, limited));
    assertThat(rule.apply(join(repeating, limited))).isEmpty();
    assertThat(rule.apply(join(Sketch.values("?x", "a", "-"), AGE))).isEmpty();
    assertThat(rule.apply(join(Sketch.values("?z", "a"), AGE))).isEmpty();
  }

  @Test
  void joinBeforeOptional() {
    Rule rule = new JoinBeforeOptional();
    Plan selective = pattern("?x lives paris");
    assertThat(rule.apply(join(optional(AGE, KNOWS), selective)))
        .contains(optional(join(AGE, selective), KNOWS));
    assertThat(rule.apply(join(new Plan.Minus(AGE, KNOWS), selective)))
        .contains(new Plan.Minus(join(AGE, selective), KNOWS));
    // With ?y bound first, a person who knows only others would keep a row that the join rejects.
    assertThat(rule.apply(join(optional(AGE, KNOWS), NAME))).isEmpty();
    assertThat(rule.apply(join(new Plan.LeftJoin(AGE, KNOWS, call("?z")), pattern("?x lives ?z"))))
        .isEmpty();
    assertThat(rule.apply(join(new Plan.Extend(variable("?r"), chance(""), AGE), KNOWS))).isEmpty();
  }

  @Test
  void pushFilter() {
    Rule rule = new PushFilter();
    Expression adult = call("?a");
    assertThat(rule.apply(filter(adult, optional(AGE, KNOWS))))
        .contains(optional(filter(adult, AGE), KNOWS));
    assertThat(rule.apply(filter(adult, join(NAME, AGE)))).contains(join(NAME, filter(adult, AGE)));
    assertThat(rule.apply(filter(adult, union(AGE, KNOWS))))
        .contains(union(filter(adult, AGE), filter(adult, KNOWS)));
    assertThat(rule.apply(filter(adult, count("?a", "", false, AGE))))
        .contains(count("?a", "", false, filter(adult, AGE)));
    assertThat(rule.apply(filter(call("?y"), optional(AGE, KNOWS)))).isEmpty();
    assertThat(rule.apply(filter(call("?n"), count("?a", "", false, AGE)))).isEmpty();
    assertThat(rule.apply(filter(adult, new Plan.Slice(0, 5, AGE)))).isEmpty();
    assertThat(rule.apply(filter(chance("?a"), join(AGE, KNOWS)))).isEmpty();
  }

  @Test
  void pushOptionalCondition() {
    Rule rule = new PushOptionalCondition();
    assertThat(rule.apply(new Plan.LeftJoin(AGE, KNOWS, call("?y"))))
        .contains(optional(AGE, filter(call("?y"), KNOWS)));
    assertThat(rule.apply(new Plan.LeftJoin(AGE, KNOWS, call("?y ?a")))).isEmpty();
  }

  @Test
  void filterIntoPattern() {
    Rule rule = new FilterIntoPattern();
    assertThat(
            rule.apply(filter(new Expression.Or(List.of(equal("?x", "a"), equal("b", "?x"))), AGE)))
        .contains(AGE.limitedTo(variable("?x"), terms("a b")));
    assertThat(rule.apply(filter(equal("?a", "7"), AGE)))
        .contains(AGE.withConditions(List.of(equal("?a", "7"))));
    Expression either = new Expression.Or(List.of(equal("?x", "a"), equal("?y", "a")));
    assertThat(rule.apply(filter(either, KNOWS))).contains(KNOWS.withConditions(List.of(either)));
    assertThat(rule.apply(filter(call("?a ?outer"), AGE))).isEmpty();
    assertThat(rule.apply(filter(chance("?a"), AGE))).isEmpty();
    assertThat(rule.apply(filter(new Expression.Exists(AGE), AGE))).isEmpty();
  }

  @Test
  void factorUnion() {
    Rule rule = new FactorUnion();
    Plan.Pattern named = pattern("?x knows ?y", "?y name ?n");
    Plan.Pattern aged = pattern("?x age ?a", "?x knows ?y");
    assertThat(rule.apply(union(named, aged))).contains(join(KNOWS, union(NAME, AGE)));
    assertThat(rule.apply(union(named, KNOWS))).contains(join(KNOWS, union(NAME, Plan.UNIT)));
    assertThat(rule.apply(union(named.withConditions(List.of(call("?x"))), aged))).isEmpty();
    assertThat(rule.apply(union(named.withConditions(List.of(call("?x ?n"))), aged))).isEmpty();
    assertThat(rule.apply(union(pattern("?x age ?a", "?x knows ?y", "?y name ?n"), KNOWS)))
        .isEmpty();
    assertThat(rule.apply(union(AGE, NAME))).isEmpty();
  }

  @Test
  void countRows() {
    Rule rule = new CountRows();
    assertThat(rule.apply(count("?x", "?y", false, KNOWS))).contains(count("?x", "", false, KNOWS));
    assertThat(rule.apply(count("?x", "?y", true, KNOWS))).isEmpty();
    assertThat(rule.apply(count("?x", "?y", false, optional(AGE, KNOWS)))).isEmpty();
  }

  @Test
  void distinctBeforeSort() {
    Rule rule = new DistinctBeforeSort();
    List<Plan.SortKey> byAge = List.of(new Plan.SortKey(variable("?a"), false));
    assertThat(
            rule.apply(
                new Plan.Distinct(new Plan.Project(variables("?a"), new Plan.Sort(byAge, AGE)))))
        .contains(new Plan.Sort(byAge, new Plan.Distinct(new Plan.Project(variables("?a"), AGE))));
    assertThat(
            rule.apply(
                new Plan.Distinct(new Plan.Project(variables("?x"), new Plan.Sort(byAge, AGE)))))
        .isEmpty();
  }

  @Test
  void unifyEqualVariables() {
    Rule rule = new UnifyEqualVariables();
    assertThat(
            rule.apply(
                pattern("?x knows ?y", "?z name ?n").withConditions(List.of(equal("?y", "?z")))))
        .contains(
            new Plan.Extend(variable("?z"), variable("?y"), pattern("?x knows ?y", "?y name ?n")));
    assertThat(
            rule.apply(
                pattern("?x age ?a", "?y age ?b").withConditions(List.of(equal("?a", "?b")))))
        .isEmpty();
  }

  @Test
  void inlineSingleCandidate() {
    Rule rule = new InlineSingleCandidate();
    Plan.Pattern one = AGE.limitedTo(variable("?x"), terms("ada"));
    assertThat(rule.apply(one))
        .contains(new Plan.Extend(variable("?x"), operand("ada"), pattern("ada age ?a")));
    assertThat(rule.apply(one.withConditions(List.of(call("?x"))))).isEmpty();
    assertThat(rule.apply(AGE.limitedTo(variable("?x"), terms("ada bo")))).isEmpty();
  }

  @Test
  void trimUnusedVariables() {
    assertThat(trim(new Plan.Extend(variable("?z"), call("?a"), AGE), "?x"))
        .isEqualTo(unread(AGE, "?a", false));
    assertThat(trim(count("", "?x", true, KNOWS), "?n"))
        .isEqualTo(count("", "?x", true, unread(KNOWS, "?y", true)));
    assertThat(trim(count("?x", "", false, KNOWS), "?n"))
        .isEqualTo(count("?x", "", false, unread(KNOWS, "?y", false)));
    assertThat(trim(new Plan.Minus(KNOWS, NAME), "?x"))
        .isEqualTo(new Plan.Minus(KNOWS, unread(NAME, "?n", true)));
    assertThat(trim(new Plan.Distinct(KNOWS), "?x")).isEqualTo(new Plan.Distinct(KNOWS));
    // Which rows a slice keeps depends on how often each repeats, whatever is above it.
    assertThat(trim(count("", "?x", true, new Plan.Slice(0, 5, KNOWS)), "?n"))
        .isEqualTo(count("", "?x", true, new Plan.Slice(0, 5, unread(KNOWS, "?y", false))));
  }

  private static Plan trim(Plan plan, String columns) {
    return TrimUnusedVariables.apply(plan, variables(columns), new HashSet<>());
  }

  private static Plan unread(Plan.Pattern pattern, String names, boolean existential) {
    return new Plan.Pattern(
        pattern.edges(), List.of(), Map.of(), Set.copyOf(variables(names)), existential);
  }
}
