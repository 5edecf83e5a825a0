package dev.kindred.cypher.path;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.TableFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.term.Term;
import dev.kindred.store.view.Way;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// The paths that a query finds from a node, as a function of the plan.
public final class Traversal implements TableFunction {
  private static final int LIKELY_DEPTH = 5;

  private final PathQuery query;
  private final Ends ends;
  private final GraphSource graph;
  private final Automaton automaton;
  private final List<Variable> arguments;
  private final List<PathColumn> columns;
  private final double expectedRows;

  /// Where a traversal starts and ends.
  ///
  /// @param backward whether `start` is the pattern's right end
  /// @param isBound whether the rows have `end` already
  /// @param ignoresRepeats whether it does not matter how often a row comes
  public record Ends(
      Variable start, Variable end, boolean backward, boolean isBound, boolean ignoresRepeats) {}

  /// What a traversal must know of the graph when it is planned.
  ///
  /// @param now the graph for estimates
  public record Facts(PropertyGraph now, Predicate<Long> isMixed, Predicate<Long> hasParallels) {}

  public Traversal(
      PathQuery query, Ends ends, GraphSource graph, Facts facts, Evaluation planning) {
    this.query = query;
    this.ends = ends;
    this.graph = graph;
    this.automaton = new Automaton(query, facts.isMixed(), facts.hasParallels(), planning);
    this.arguments = query.arguments();
    this.columns =
        query.columns().stream()
            .filter(
                column ->
                    !column.variable().equals(ends.start())
                        && !(ends.isBound() && column.variable().equals(ends.end())))
            .toList();
    double degree =
        degree(
            automaton.ways.stream().map(way -> ends.backward() ? way.reverse() : way).toList(),
            facts.now());
    this.expectedRows =
        ends.isBound()
            ? 1
            : Math.min(
                1.0
                    + automaton.ways.stream()
                        .mapToLong(way -> way.edges(facts.now().graph()).edgeCount())
                        .sum(),
                Math.pow(1 + degree, Math.min(automaton.longest, LIKELY_DEPTH)));
  }

  /// About how many neighbours by some ways a node has, if it has any.
  public static double degree(List<Way> ways, PropertyGraph graph) {
    return ways.stream()
        .map(way -> way.edges(graph.graph()))
        .mapToDouble(edges -> (double) edges.edgeCount() / Math.max(1, edges.sourceCount()))
        .sum();
  }

  /// Pairs the rows of a plan with their paths.
  public Plan after(Plan input) {
    List<Expression> given = new ArrayList<>(List.of(ends.start()));
    given.addAll(ends.isBound() ? List.of(ends.end()) : List.of());
    given.addAll(arguments);
    return new Plan.Unnest(columns.stream().map(PathColumn::variable).toList(), this, given, input);
  }

  @Override
  public Optional<OnIds> onIds(Evaluation evaluation) {
    return arguments.isEmpty() ? Optional.of(new Searcher(evaluation, Map.of())) : Optional.empty();
  }

  @Override
  public void apply(@Nullable Term[] terms, Evaluation evaluation, Table rows) {
    PropertyGraph now = graph.in(evaluation);
    long[] ids = new long[terms.length - arguments.size()];
    for (int place = 0; place < ids.length; place++) {
      Term end = terms[place];
      if (end == null) {
        return;
      }
      ids[place] = now.id(end);
    }
    Map<Variable, Value> values = new HashMap<>();
    for (int place = 0; place < arguments.size(); place++) {
      values.put(arguments.get(place), ValueTerms.toValue(terms[ids.length + place]));
    }
    new Searcher(evaluation, values).apply(ids, rows);
  }

  @Override
  public double expectedRows() {
    return expectedRows;
  }

  @Override
  public boolean isTotal() {
    return true;
  }

  @Override
  public String describe(List<String> given) {
    return (query.search() == PathPattern.Search.ALL ? "paths from " : "shortest paths from ")
        + given.getFirst()
        + (ends.isBound() ? " to " + given.get(1) : "");
  }

  /// One thread's searches. It keeps its arrays, and its balls while an end stays the same.
  private final class Searcher implements OnIds {
    private final Evaluation evaluation;
    private final Map<Variable, Value> values;
    private @Nullable OnIds search;

    Searcher(Evaluation evaluation, Map<Variable, Value> values) {
      this.evaluation = evaluation;
      this.values = values;
    }

    @Override
    public void apply(long[] ids, Table rows) {
      if (search == null) {
        search = prepare(rows);
      }
      search.apply(ids, rows);
    }

    /// How best to search depends on which columns are read, which only the table knows.
    private OnIds prepare(Table first) {
      GraphReader reader = new GraphReader(graph.in(evaluation), automaton.ways);
      Effort effort = new Effort(evaluation, first);
      Trail trail = new Trail(effort);
      Terrain terrain =
          new Terrain(
              automaton,
              reader,
              new Conditions(query, values, reader, trail, effort, evaluation),
              trail,
              effort);
      PathRows rows = new PathRows(terrain, columns, query.segments().size());
      int longest = terrain.conditions().longest(automaton.longest);
      Finder finder;
      if (query.search() != PathPattern.Search.ALL) {
        finder =
            selecting(new Selection(terrain, query, query.search(), query.count(), longest, rows));
      } else if (ends.ignoresRepeats()
          && rows.readsOnlyEnds()
          && (automaton.shortest <= 1 || longest == Integer.MAX_VALUE)) {
        // One path to each end is as good as all of them. A least length can make that one
        // costly to find, which is worth it only where listing might never end.
        finder =
            selecting(
                new Selection(terrain, query, PathPattern.Search.SELECTED_PATHS, 1, longest, rows));
      } else {
        finder = listing(terrain, longest, rows);
      }
      long stored = reader.graph.graph().dictionary().size();
      return (ids, table) -> {
        long start = ids[0];
        long end = ids[ids.length - 1];
        if (Math.min(start, end) >= 0
            && Math.max(start, end) < stored
            && automaton.shortest <= longest) {
          effort.begin(table);
          finder.find(start, end);
        }
      };
    }
  }

  /// Gives the paths from a node. It reads `end` only if that is bound.
  private interface Finder {
    void find(long start, long end);
  }

  private Finder selecting(Selection selection) {
    if (!ends.isBound()) {
      return (start, _) -> selection.from(start, ends.backward());
    }
    return ends.backward() ? (start, end) -> selection.between(end, start) : selection::between;
  }

  private Finder listing(Terrain terrain, int longest, PathRows rows) {
    Trails trails = new Trails(terrain);
    Ball goal =
        ends.isBound() ? new Ball(terrain, !ends.backward(), Ball.Memory.DISTANCES, null) : null;
    return (start, end) -> {
      if (goal != null) {
        goal.centre(end);
      }
      trails.list(start, ends.backward(), goal, automaton.shortest, longest, rows::emitTrail);
    };
  }
}
