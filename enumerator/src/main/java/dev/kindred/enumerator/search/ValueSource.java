package dev.kindred.enumerator.search;

import dev.kindred.algebra.Arguments;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Kind;
import dev.kindred.typestats.Counts;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.Link;
import dev.kindred.typestats.TypedPattern;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/// A scan that lists, once each, all the values that a variable has in a plan's rows, and perhaps
/// others.
///
/// @param count about how many it lists
public record ValueSource(Variable variable, Operation.ScanSources scan, double count) {
  private static final int SAMPLE = 32;

  /// The shortest such scan, if every row has the variable from an edge with a constant predicate.
  /// It may bind another variable, of which this one is a copy.
  public static Optional<ValueSource> of(Variable variable, Plan plan, PlanningSession session) {
    Stream<ValueSource> sources =
        switch (plan) {
          case Plan.Pattern pattern ->
              session.infer(pattern).stream().flatMap(typed -> ofEdges(variable, typed));
          case Plan.Extend(Variable copy, Variable original, Plan input)
              when copy.equals(variable) ->
              of(original, input, session).stream();
          case Plan.Join(List<Plan> inputs) ->
              inputs.stream().flatMap(input -> of(variable, input, session).stream());
          case Plan.Lateral lateral when Arguments.areBoundBy(lateral.input()) ->
              of(variable, lateral.body(), session).stream();
          case Plan.Aggregate aggregate ->
              of(variable, aggregate.input(), session).stream()
                  .filter(
                      source -> aggregate.keys().containsAll(List.of(variable, source.variable())));
          case Plan.Project project ->
              of(variable, project.input(), session).stream()
                  .filter(_ -> project.variables().contains(variable));
          case Plan.Filter _,
              Plan.Extend _,
              Plan.Unnest _,
              Plan.LeftJoin _,
              Plan.Minus _,
              Plan.Lateral _,
              Plan.Distinct _,
              Plan.Sort _ ->
              of(variable, Plans.inputs(plan).getFirst(), session).stream();
          case Plan.Values _,
              Plan.External _,
              Plan.Graphs _,
              Plan.Closure _,
              Plan.Union _,
              Plan.Slice _ ->
              Stream.empty();
        };
    return sources
        .filter(source -> Variables.possible(plan).contains(source.variable()))
        .min(Comparator.comparingDouble(ValueSource::count));
  }

  private static Stream<ValueSource> ofEdges(Variable variable, TypedPattern pattern) {
    int number = pattern.variables().indexOf(variable);
    List<ValueSource> sources = new ArrayList<>();
    for (Link link : pattern.links()) {
      for (Direction direction : Direction.values()) {
        if (number >= 0
            && link.source(direction).variable() == number
            && link.predicate().isConstant()) {
          IdRanges ids = Lowering.restriction(pattern, link, direction.reverse());
          Adjacency adjacency = pattern.adjacency(link, direction);
          sources.add(
              new ValueSource(
                  variable,
                  new Operation.ScanSources(Lowering.hop(pattern, link, direction), ids),
                  ids == null ? adjacency.sourceCount() : Counts.sources(adjacency, ids)));
        }
      }
    }
    return sources.stream();
  }

  /// About how many of the values belong to kinds whose ids are in no order of value.
  public double unordered(Graph graph) {
    Adjacency adjacency = adjacency(graph);
    double unordered = 0;
    for (Kind kind : graph.kinds().list()) {
      if (kind.category() == Kind.Category.LITERAL
          || kind.category() == Kind.Category.TRIPLE_TERM) {
        unordered += adjacency.rank(kind.end()) - adjacency.rank(kind.first());
      }
    }
    return Math.min(unordered, count);
  }

  /// A few of the values, evenly spread.
  public long[] sample(Graph graph) {
    Adjacency adjacency = adjacency(graph);
    IdRanges ids = scan.ids();
    long first = ids == null ? 0 : adjacency.rank(ids.first());
    long end = ids == null ? adjacency.sourceCount() : adjacency.rank(ids.end());
    long size = Math.min(SAMPLE, end - first);
    return LongStream.range(0, size)
        .map(index -> adjacency.sourceAt(first + (end - first) * index / size))
        .filter(id -> ids == null || ids.contains(id))
        .toArray();
  }

  private Adjacency adjacency(Graph graph) {
    Hop hop = scan.hop();
    return graph.adjacency(hop.predicate().id(), hop.direction(), hop.scope());
  }
}
