package dev.kindred.profiler;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.TermOrder;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.store.graph.Graph;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/// Makes the queries that a profile times: random patterns, under each of the relational operators,
/// and under functions with and without kernels.
final class Probes {
  private static final Variable COUNT = new Variable("count");

  /// Orders terms by their text, which takes about as long as a language's own order does.
  private record TextKey(String text) implements TermOrder.Key {
    @Override
    public int compareTo(TermOrder.Key other) {
      return text.compareTo(((TextKey) other).text);
    }
  }

  private final RandomPatterns patterns;
  private final SplittableRandom random;

  Probes(Graph graph, long seed) {
    this.patterns = new RandomPatterns(graph, seed);
    this.random = new SplittableRandom(seed);
  }

  Optional<Query> next() {
    // Only cycles show the price of intersecting.
    List<Edge> edges =
        random.nextInt(3) == 0 ? patterns.nextCyclic() : patterns.next(1 + random.nextInt(7));
    List<Variable> variables = List.copyOf(Variables.of(edges));
    if (variables.isEmpty()) {
      return Optional.empty();
    }
    Plan pattern = Plan.Pattern.of(edges);
    Variable some = variables.get(random.nextInt(variables.size()));
    Plan rest = Plan.Pattern.of(edges.subList(0, Math.max(1, edges.size() - 1)));
    Plan last = Plan.Pattern.of(List.of(edges.getLast()));
    Expression text = Builtin.STR.call(edges.getLast().object());
    Plan plan =
        switch (random.nextInt(18)) {
          case 0, 1 -> count(List.of(), pattern);
          case 2 -> count(List.of(some), pattern);
          case 3 -> new Plan.Distinct(new Plan.Project(List.of(some), pattern));
          case 4 -> new Plan.Sort(List.of(new Plan.SortKey(some, false)), pattern);
          case 5 -> new Plan.LeftJoin(rest, last, Constant.TRUE);
          case 6 -> new Plan.Project(List.of(some), pattern);
          case 7 -> countWhere(Builtin.CONTAINS.call(Builtin.LCASE.call(text), text), last);
          case 8 -> countWhere(Builtin.EQUAL.call(Builtin.ENCODE_FOR_URI.call(text), text), last);
          default -> pattern;
        };
    return Optional.of(query(plan));
  }

  /// A pattern under no other operator.
  Optional<Query> nextPattern() {
    List<Edge> edges = patterns.next(1 + random.nextInt(9));
    return edges.isEmpty() ? Optional.empty() : Optional.of(query(Plan.Pattern.of(edges)));
  }

  private static Query query(Plan plan) {
    return new Query(
        plan, List.copyOf(Variables.possible(plan)), term -> new TextKey(term.toString()));
  }

  private static Plan countWhere(Expression condition, Plan input) {
    return count(List.of(), new Plan.Filter(condition, input));
  }

  private static Plan count(List<Variable> keys, Plan input) {
    return new Plan.Aggregate(
        keys,
        List.of(new Aggregation(COUNT, Aggregation.Counter.ROWS, false, List.of(), true)),
        input);
  }
}
