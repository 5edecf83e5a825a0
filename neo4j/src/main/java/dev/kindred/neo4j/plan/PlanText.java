package dev.kindred.neo4j.plan;

import dev.kindred.neo4j.query.Condition;
import dev.kindred.neo4j.query.Names;
import dev.kindred.neo4j.query.Pattern;
import dev.kindred.neo4j.query.Way;
import dev.kindred.neo4j.statistics.Statistics;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/// Writes a plan as the clauses that force it.
///
/// Neo4j plans each subquery alone, and then runs it inline, so each step is a `CALL`. It does not
/// move a condition back past `SKIP 0`, where it could turn one into a seek of the far node.
final class PlanText {
  private static final String AFTERWARDS = "WITH * SKIP 0 WHERE ";

  private final Pattern pattern;
  private final boolean nested;
  private final List<String> clauses = new ArrayList<>();
  private final Set<Statistics.Implication> assumed = new LinkedHashSet<>();
  private final Map<Step.Shortcut, String> lists = new LinkedHashMap<>();

  /// The expressions whose product is a row's weight.
  private final List<String> factors = new ArrayList<>();

  private int names;

  /// Writes the steps up to `last`, which are `nested` if other clauses come before them.
  PlanText(Pattern pattern, Stage last, boolean nested) {
    this.pattern = pattern;
    this.nested = nested;
    for (Stage stage : last.path()) {
      Step.Shortcut shortcut =
          stage.step instanceof Step.ExpandInto into
              ? into.shortcut()
              : stage.step instanceof Step.Filter filter ? filter.shortcut() : null;
      if (shortcut != null) {
        lists.computeIfAbsent(shortcut, _ -> fresh("l"));
      }
    }
    last.path().forEach(this::write);
  }

  List<String> clauses() {
    return clauses;
  }

  /// What must hold of the data for the clauses to match the pattern.
  Set<Statistics.Implication> assumed() {
    return assumed;
  }

  /// The weight of a row after the clauses.
  String weight() {
    return factors.isEmpty() ? "1" : String.join(" * ", factors);
  }

  /// The aggregate of those weights.
  String totalWeight() {
    return factors.isEmpty() ? "count(*)" : "sum(" + weight() + ")";
  }

  private void write(Stage stage) {
    Stage before = Objects.requireNonNull(stage.before);
    List<Condition> due =
        stage.applied.stream()
            .filter(place -> !before.applied.get(place))
            .mapToObj(pattern.conditions()::get)
            .filter(condition -> !condition.isSearched())
            .toList();
    List<Condition> last =
        due.stream().filter(each -> each.form() instanceof Condition.Dividing).toList();
    // Conditions on the first node may find it in an index.
    List<Condition> inside =
        due.stream()
            .filter(
                each ->
                    !last.contains(each)
                        && (stage.step instanceof Step.ScanNodes
                            || each.form() instanceof Condition.Unequal))
            .toList();
    List<String> outside = new ArrayList<>();
    long read = stage.live;
    for (Condition condition : due) {
      if (!inside.contains(condition)) {
        read |= condition.reads();
      }
    }
    String where = inside.isEmpty() ? "" : " WHERE " + all(inside);
    long fresh = stage.matched & ~before.matched;
    // A subquery must return something, or it would not repeat its row.
    long given = (fresh & read) == 0 ? Long.lowestOneBit(fresh) : fresh & read;
    switch (Objects.requireNonNull(stage.step)) {
      case Step.ScanNodes(int node, LabelChecks.Check labels) ->
          start(node(variable(node), labels) + where, given);
      case Step.ScanHop(int hop, LabelChecks.Check first, LabelChecks.Check second) -> {
        // A label in the MATCH would let Neo4j start from that.
        Pattern.Hop scanned = pattern.hops().get(hop);
        given |= test(scanned.start(), first, outside) | test(scanned.end(), second, outside);
        start(hop(hop, scanned.start(), "(" + variable(scanned.end()) + ")") + where, given);
      }
      case Step.Expand(int hop, int source, LabelChecks.Check labels, boolean counts) -> {
        Pattern.Hop followed = pattern.hops().get(hop);
        int target = followed.beyond(source);
        if (counts) {
          String count = count(source, followed.from(source), labels);
          clauses.add(clauses.removeLast() + " WHERE " + count + " > 0");
          factors.add(count);
        } else {
          call("*", hop(hop, source, node(variable(target), labels)) + where, given);
        }
      }
      case Step.ExpandInto(int hop, Step.Shortcut shortcut) -> {
        Pattern.Hop closed = pattern.hops().get(hop);
        if (shortcut != null) {
          clauses.add(AFTERWARDS + membership(shortcut));
        }
        call("*", hop(hop, closed.start(), "(" + variable(closed.end()) + ")") + where, given);
      }
      case Step.Filter(Condition condition, Step.Shortcut shortcut) ->
          outside.add(
              shortcut == null
                  ? condition.text()
                  : (condition.form() instanceof Condition.Probe probe && probe.negated()
                          ? "NOT "
                          : "")
                      + membership(shortcut));
      case Step.OptionalExpand(
              Condition.OptionalHop hop,
              LabelChecks.Check labels,
              boolean counts) -> {
        if (counts) {
          factors.add(
              "CASE %1$s WHEN 0 THEN 1 ELSE %1$s END"
                  .formatted(count(hop.node(), hop.way(), labels)));
        } else {
          clauses.add("OPTIONAL MATCH " + beside(hop.node(), hop.way(), labels));
        }
      }
    }
    due.stream()
        .filter(each -> !inside.contains(each) && !last.contains(each))
        .forEach(each -> outside.add(each.text()));
    if (!outside.isEmpty()) {
      clauses.add(AFTERWARDS + String.join(" AND ", outside));
    }
    if (!last.isEmpty()) {
      clauses.add(AFTERWARDS + all(last));
    }
    if (stage.merges) {
      merge(stage.live);
    }
    lists.forEach(
        (shortcut, list) -> {
          if (shortcut.depth() == stage.depth) {
            String each = fresh("x");
            clauses.add(
                "WITH *, [(%s)%s(%s) | %3$s] AS %s"
                    .formatted(variable(shortcut.owner()), shortcut.way().arrow(""), each, list));
          }
        });
  }

  private void start(String match, long given) {
    if (nested) {
      call("", match, given);
    } else {
      clauses.add("MATCH " + match);
    }
  }

  private void call(String scope, String match, long given) {
    clauses.add(
        "CALL (%s) { MATCH %s RETURN %s }"
            .formatted(scope, match, String.join(", ", pattern.variables(given))));
  }

  private void merge(long live) {
    String weight = fresh("w");
    List<String> items = new ArrayList<>(pattern.variables(live));
    items.add(totalWeight() + " AS " + weight);
    // With no key, an aggregate gives a row even of none.
    clauses.add(
        "WITH " + String.join(", ", items) + (live == 0 ? " WHERE " + weight + " > 0" : ""));
    factors.clear();
    factors.add(weight);
  }

  /// Counts some relationships of each row's node, and gives the name of the count.
  private String count(int node, Way way, LabelChecks.Check labels) {
    String count = fresh("c");
    clauses.add("WITH *, COUNT { " + beside(node, way, labels) + " } AS " + count);
    return count;
  }

  private String beside(int node, Way way, LabelChecks.Check labels) {
    return "(" + variable(node) + ")" + way.arrow("") + node("", labels);
  }

  private String hop(int number, int source, String target) {
    Pattern.Hop hop = pattern.hops().get(number);
    return "(" + variable(source) + ")" + hop.from(source).arrow(hop.variable()) + target;
  }

  private String node(String variable, LabelChecks.Check check) {
    assumed.addAll(check.assumed());
    return "(" + variable + Names.conditions(check.labels()) + ")";
  }

  /// Adds the test of a node's labels, if it has one, and gives the elements that it reads.
  private long test(int node, LabelChecks.Check check, List<String> tests) {
    assumed.addAll(check.assumed());
    if (check.labels().isEmpty()) {
      return 0;
    }
    tests.add(variable(node) + Names.conditions(check.labels()));
    return Pattern.nodeBit(node);
  }

  private String membership(Step.Shortcut shortcut) {
    return variable(shortcut.member()) + " IN " + lists.get(shortcut);
  }

  private static String all(List<Condition> conditions) {
    return conditions.stream().map(Condition::text).collect(Collectors.joining(" AND "));
  }

  private String variable(int node) {
    return pattern.nodes().get(node).variable();
  }

  private String fresh(String letter) {
    return pattern.prefix() + letter + ++names;
  }
}
