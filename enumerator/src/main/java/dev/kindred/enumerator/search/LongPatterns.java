package dev.kindred.enumerator.search;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Slot;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.Link;
import dev.kindred.typestats.NeighbourList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// Plans a pattern of many edges in a time that grows in step with their number.
///
/// Of the edges that have the same variables, a few are enough to bind them, and only those are
/// searched over. The others are checked afterwards in one step, or at once if they have no
/// variable.
final class LongPatterns {
  /// The fewest edges of a pattern that is planned this way.
  static final int FEWEST_EDGES = 65;

  /// How many edges with the same variables are searched over.
  private static final int SEARCHED_ALIKE = 4;

  private final PlanningSession session;
  private final Graph graph;
  private final Map<Term, Long> ids = new HashMap<>();
  private final Map<Scope, GraphScope> scopes = new HashMap<>();

  /// What tells one neighbour list from another.
  private record ListName(Operand source, Operand predicate, Scope scope) {}

  LongPatterns(PlanningSession session) {
    this.session = session;
    this.graph = session.graph();
  }

  /// Plans a pattern, leaving the part that needs a search to `search`.
  Prefix plan(Plan.Pattern pattern, Prefix before, Function<Plan.Pattern, Prefix> search) {
    session.assumeNoChange();
    Set<Edge> edges = new LinkedHashSet<>(pattern.edges());
    if (!findConstants(edges)) {
      return before.empty();
    }
    Map<Set<Variable>, List<Edge>> alike = new LinkedHashMap<>();
    edges.forEach(
        edge -> alike.computeIfAbsent(edge.variables(), _ -> new ArrayList<>()).add(edge));
    Set<Edge> searched = new HashSet<>();
    alike.values().forEach(group -> searched.addAll(mostSelective(group)));
    Map<Boolean, List<Edge>> others =
        edges.stream()
            .filter(edge -> !searched.contains(edge))
            .collect(Collectors.partitioningBy(edge -> edge.variables().isEmpty()));
    if (!byList(Objects.requireNonNull(others.get(true))).stream().allMatch(this::areStored)) {
      return before.empty();
    }
    List<Edge> checked = Objects.requireNonNull(others.get(false));
    Prefix matched =
        search.apply(
            pattern
                .part(edges.stream().filter(searched::contains).toList())
                .reading(Variables.of(checked)));
    if (checked.isEmpty() || matched.isEmpty()) {
      return matched;
    }
    double rows = matched.rows();
    // A row goes at its first missing edge, and hardly any has them all.
    double lookups = 2 * rows + checked.size();
    Work work = new Work(Operator.CHECK, lookups, lookups, lookups, rows, rows);
    return session
        .add(matched, new Operation.CheckAll(byList(checked)), rows, work)
        .without(Variables.difference(pattern.unread(), before.possible()));
  }

  /// Looks up all the constants together, and says whether the store has them all.
  private boolean findConstants(Set<Edge> edges) {
    List<Term> terms =
        edges.stream()
            .flatMap(edge -> Stream.of(edge.subject(), edge.predicate(), edge.object()))
            .<Term>mapMulti(
                (operand, found) -> {
                  if (operand instanceof Constant(Term term)) {
                    found.accept(term);
                  }
                })
            .distinct()
            .toList();
    long[] found = graph.dictionary().findAll(terms);
    for (int index = 0; index < found.length; index++) {
      ids.put(terms.get(index), found[index]);
    }
    return !ids.containsValue(Dictionary.NONE);
  }

  private List<Edge> mostSelective(List<Edge> group) {
    boolean compares =
        group.size() > SEARCHED_ALIKE && !session.options().written() && !graph.isPartitioned();
    return group.stream()
        .map(edge -> Map.entry(edge, compares ? matches(edge) : 0))
        .sorted(Map.Entry.comparingByValue())
        .limit(SEARCHED_ALIKE)
        .map(Map.Entry::getKey)
        .toList();
  }

  /// The most matches that an edge can have, as far as one lookup tells.
  private long matches(Edge edge) {
    session.evaluation().checkCancelled();
    Hop hop = hop(edge);
    boolean fromSubject = hop.source().variable() == null;
    boolean fromObject = hop.target().variable() == null;
    if (fromSubject && fromObject) {
      return 1;
    }
    if (hop.predicate().variable() != null) {
      return Long.MAX_VALUE;
    }
    Adjacency adjacency =
        graph.adjacency(
            hop.predicate().id(), fromObject ? Direction.BACKWARD : Direction.FORWARD, hop.scope());
    return fromSubject || fromObject
        ? NeighbourList.of(adjacency, (fromObject ? hop.target() : hop.source()).id()).size()
        : adjacency.edgeCount();
  }

  /// Groups edges by the list that holds them, since finding a changed list means building it.
  private List<List<Hop>> byList(List<Edge> edges) {
    Map<ListName, List<Hop>> groups = new LinkedHashMap<>();
    for (Edge edge : edges) {
      groups
          .computeIfAbsent(
              new ListName(edge.subject(), edge.predicate(), edge.scope()), _ -> new ArrayList<>())
          .add(hop(edge));
    }
    return List.copyOf(groups.values());
  }

  private boolean areStored(List<Hop> ground) {
    session.evaluation().checkCancelled();
    Hop first = ground.getFirst();
    NeighbourList list =
        NeighbourList.of(
            graph.adjacency(first.predicate().id(), first.direction(), first.scope()),
            first.source().id());
    return ground.stream()
        .mapToLong(hop -> hop.target().id())
        .allMatch(id -> list.countWithin(IdRanges.of(id, id + 1)) > 0);
  }

  private Hop hop(Edge edge) {
    return new Hop(
        edge,
        slot(edge.subject()),
        slot(edge.predicate()),
        slot(edge.object()),
        Direction.FORWARD,
        scopes.computeIfAbsent(edge.scope(), scope -> Link.resolve(scope, graph.dictionary())));
  }

  private Slot slot(Operand operand) {
    return switch (operand) {
      case Variable variable -> new Slot(variable, Dictionary.NONE);
      case Constant(Term term) -> new Slot(null, Objects.requireNonNull(ids.get(term)));
    };
  }
}
