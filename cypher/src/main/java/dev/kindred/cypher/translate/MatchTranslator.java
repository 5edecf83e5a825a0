package dev.kindred.cypher.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.function.Generator;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.DynamicLabels;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.view.Way;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Translates one MATCH.
final class MatchTranslator {
  /// A path of exactly this many relationships, or fewer, becomes edges of the pattern.
  private static final int MAX_UNROLLED = 16;

  private final Frame frame;
  private final Translation translation;
  private final Inquiry inquiry;
  private final boolean ignoresRepeats;
  private final Set<String> earlierNames;
  private final Map<String, Variable> namedNodes = new HashMap<>();
  private final Set<Variable> nodes = new LinkedHashSet<>();

  /// The nodes that are bound before the pattern's own parts.
  private final Set<Variable> given = new HashSet<>();

  private final List<Part> parts = new ArrayList<>();
  private final List<Hop> hops = new ArrayList<>();
  private final List<Assembly.Trail> trails = new ArrayList<>();
  private final List<Expr> conditions = new ArrayList<>();
  private final NodeLabels labels;

  /// A relationship pattern, whose value is known once its hops are planned.
  private record Element(
      PathPattern.RelationshipPattern pattern,
      Set<Long> predicates,
      boolean isHops,
      Supplier<Expr> value) {}

  MatchTranslator(Frame frame, boolean ignoresRepeats) {
    this.frame = frame;
    this.translation = frame.translation;
    this.inquiry = translation.inquiry;
    this.ignoresRepeats = ignoresRepeats;
    this.earlierNames = Set.copyOf(frame.names.keySet());
    this.labels = new NodeLabels(translation, parts, conditions);
  }

  void translate(Clause.Match match) {
    Set<Variable> earlier = new HashSet<>(Expr.variables(frame.names.values()));
    boolean alone = match.paths().stream().mapToInt(path -> path.relationships().size()).sum() == 1;
    List<List<Variable>> chains =
        match.paths().stream().map(path -> path.nodes().stream().map(this::node).toList()).toList();
    List<Runnable> declarations = new ArrayList<>();
    List<Element> unique = new ArrayList<>();
    for (int place = 0; place < chains.size(); place++) {
      PathPattern path = match.paths().get(place);
      List<Variable> chain = chains.get(place);
      List<Element> elements =
          IntStream.range(0, chain.size() - 1)
              .mapToObj(
                  index ->
                      relationship(
                          path,
                          path.relationships().get(index),
                          chain.get(index),
                          chain.get(index + 1),
                          alone))
              .toList();
      declarations.add(() -> declare(path, chain.getFirst(), elements));
      unique.addAll(path.search() == PathPattern.Search.ALL ? elements : List.of());
    }
    match.condition().conjuncts().forEach(condition -> addCondition(condition, match));
    translation.isAnchored |= conditions.stream().anyMatch(Lookups::isSelective);
    NodeKinds kinds = planHops();
    declarations.forEach(Runnable::run);
    requireDifferent(unique);
    conditions.replaceAll(
        condition -> condition.has(Expr.Subquery.class) ? condition : frame.resolve(condition));
    List<Expression> different = differentHops(kinds);
    conditions.removeIf(
        condition ->
            unequalNodes(condition)
                .filter(pair -> kinds.areApart(pair.getFirst(), pair.getLast()))
                .isPresent());
    refuseConditionsOnShortest(match);
    Alternatives.addImplied(conditions, nodes, earlier, frame);
    Lookups lookups = new Lookups(frame, conditions, given, parts);
    List<Part> found = lookups.takeAll(nodes, Variables.union(earlier, given), hops);
    parts.addAll(found);
    new Assembly(frame, parts, given, found)
        .assemble(
            nodes,
            trails,
            bound ->
                lookups.takeBridge(
                    Variables.difference(nodes, bound), Variables.union(earlier, bound)));
    hops.forEach(hop -> frame.plan = hop.withParallels(frame.plan, translation.source()));
    frame.plan = Plans.filtered(frame.plan, different);
    frame.filter(conditions);
  }

  private Variable node(PathPattern.NodePattern pattern) {
    String name = pattern.name();
    Variable node =
        name == null ? newNode(null) : namedNodes.computeIfAbsent(name, this::namedNode);
    labels.require(node, new Resolver(frame, Map.of()).settle(pattern.labels()));
    conditions.addAll(propertyConditions(new Expr.Slot(node), pattern.properties()));
    conditions.addAll(pattern.condition().conjuncts());
    return node;
  }

  /// A test of a node's labels joins the pattern. It also stays where it may guard another
  /// condition.
  private void addCondition(Expr condition, Clause.Match match) {
    if (!labels.absorb(condition, namedNodes) || Frame.mayFail(match.condition())) {
      conditions.add(condition);
    }
  }

  private Variable namedNode(String name) {
    Expr known = frame.find(name);
    if (known == null) {
      Variable node = newNode(name);
      frame.declare(name, new Expr.Slot(node));
      return node;
    }
    translation.type(known).expect("The node pattern (" + name + ")", Type.NODE);
    boolean certain = translation.type(known) == Type.NODE && !translation.mayBeNull(known);
    Variable node = frame.bindAlways(certain ? known : Operator.AS_NODE.of(known), name);
    if (!certain) {
      frame.plan =
          new Plan.Filter(
              new Expression.Not(new Expression.SameTerm(node, new Constant(ValueTerms.NULL))),
              frame.plan);
    }
    nodes.add(node);
    given.add(node);
    return node;
  }

  private Variable newNode(@Nullable String name) {
    Variable node = translation.variable(name, Type.NODE, false);
    nodes.add(node);
    return node;
  }

  private Element relationship(
      PathPattern path,
      PathPattern.RelationshipPattern pattern,
      Variable left,
      Variable right,
      boolean alone) {
    if (pattern.types() instanceof Labels.All(List<Labels> all)
        && all.size() > 1
        && all.stream().allMatch(Labels.Named.class::isInstance)) {
      throw StatementException.syntax("A relationship has one type. Write alternatives with |");
    }
    List<Way> ways = new ArrayList<>();
    for (long predicate : inquiry.predicates(writtenTypes(pattern))) {
      ways.addAll(
          pattern.arrow() == PathPattern.Arrow.LEFT
              ? List.of()
              : List.of(new Way(predicate, Direction.FORWARD)));
      ways.addAll(
          pattern.arrow() == PathPattern.Arrow.RIGHT
              ? List.of()
              : List.of(new Way(predicate, Direction.BACKWARD)));
    }
    Set<Long> predicates = ways.stream().map(Way::predicate).collect(Collectors.toSet());
    PathPattern.Length length =
        Objects.requireNonNullElse(pattern.length(), new PathPattern.Length(1, 1));
    Expr known =
        pattern.name() != null && earlierNames.contains(pattern.name())
            ? frame.find(pattern.name())
            : null;
    if (known != null) {
      followKnown(known, pattern, left, right);
      return new Element(pattern, predicates, false, () -> known);
    }
    if (path.search() == PathPattern.Search.ALL
        && length.min() == length.max()
        && length.min() > 0
        && length.min() <= MAX_UNROLLED) {
      List<Hop> own = new ArrayList<>();
      for (int step = 1; step <= length.min(); step++) {
        own.add(
            new Hop(
                own.isEmpty() ? left : own.getLast().right,
                step == length.min() ? right : newNode(null),
                ways));
      }
      hops.addAll(own);
      return new Element(
          pattern,
          predicates,
          true,
          () ->
              pattern.length() == null
                  ? own.getFirst().value()
                  : new Expr.Operation(Operator.LIST, own.stream().map(Hop::value).toList()));
    }
    Variable list = translation.variable(pattern.name(), Type.LIST, false);
    boolean onlyEnds =
        ignoresRepeats
            && alone
            && path.name() == null
            && pattern.name() == null
            && pattern.properties() == null
            && DynamicLabels.expressions(pattern.types()).isEmpty();
    if (onlyEnds
        && path.search() == PathPattern.Search.ALL
        && length.equals(new PathPattern.Length(1, Integer.MAX_VALUE))
        && pattern.arrow() != PathPattern.Arrow.EITHER
        && predicates.stream().noneMatch(inquiry::hasParallels)) {
      // Where a walk leads, a trail does too, and a search need visit each node only once.
      Hop step =
          new Hop(
              translation.variable(null, Type.NODE, false),
              translation.variable(null, Type.NODE, false),
              ways);
      parts.add(
          new Part(
              Variables.union(List.of(left), List.of(right)),
              new Plan.Closure(
                  left,
                  right,
                  step.left,
                  step.right,
                  step.plan(translation, false).plan(),
                  Plan.Repeat.ONE_OR_MORE,
                  Scope.DEFAULT)));
    } else {
      trails.add(
          new Assembly.Trail(
              left,
              right,
              ways,
              length,
              path.search(),
              onlyEnds && path.search() == PathPattern.Search.ALL && length.min() <= 1,
              list));
    }
    return new Element(
        pattern,
        predicates,
        false,
        () ->
            pattern.length() == null
                ? Operator.INDEX.of(new Expr.Slot(list), new Expr.Literal(new Value.Whole(0)))
                : new Expr.Slot(list));
  }

  /// A pattern's types, or no condition if a row decides them.
  private Labels writtenTypes(PathPattern.RelationshipPattern pattern) {
    Labels types = new Resolver(frame, Map.of()).settle(pattern.types());
    return DynamicLabels.expressions(types).isEmpty() ? types : new Labels.All(List.of());
  }

  /// Binds or checks the nodes at the ends of a relationship, or a list of them, that rows hold.
  private void followKnown(
      Expr known, PathPattern.RelationshipPattern pattern, Variable left, Variable right) {
    translation
        .type(known)
        .expect(
            "The relationship pattern [" + pattern.name() + "]",
            pattern.length() == null ? Type.RELATIONSHIP : Type.LIST);
    Variable[] ends = {left, right};
    for (int end = 0; end < ends.length; end++) {
      if (!given.add(ends[end])) {
        Variable found = translation.variable(null, Type.NODE, false);
        conditions.add(Operator.EQUAL.of(new Expr.Slot(found), new Expr.Slot(ends[end])));
        ends[end] = found;
      }
    }
    frame.plan =
        Generator.ends(
                known,
                new PathPattern.RelationshipPattern(
                    pattern.name(),
                    writtenTypes(pattern),
                    pattern.arrow(),
                    pattern.length(),
                    null,
                    Expr.Literal.TRUE),
                translation.source())
            .after(frame.plan, ends);
  }

  private NodeKinds planHops() {
    NodeKinds kinds = inquiry.prune(hops.isEmpty() ? List.of() : labels.edges(), hops);
    // Merging reads all of a type's edges, which a short search from a few nodes does not repay.
    boolean mayMerge =
        hops.stream().filter(Hop::isUndirected).count() >= (translation.isAnchored ? 4 : 2);
    hops.forEach(hop -> parts.add(hop.plan(translation, mayMerge)));
    return kinds;
  }

  private void declare(PathPattern path, Variable first, List<Element> elements) {
    List<Expr> route = new ArrayList<>(List.of(new Expr.Slot(first)));
    for (Element element : elements) {
      PathPattern.RelationshipPattern pattern = element.pattern();
      Expr value = element.value().get();
      route.add(value);
      if (pattern.name() != null && !earlierNames.contains(pattern.name())) {
        frame.declare(pattern.name(), value);
      }
      conditions.addAll(pattern.condition().conjuncts());
      if (!DynamicLabels.expressions(new Resolver(frame, Map.of()).settle(pattern.types()))
          .isEmpty()) {
        conditions.add(
            pattern.length() == null
                ? new Expr.HasLabels(value, pattern.types())
                : new Expr.Iteration(
                    Expr.Iteration.Form.ALL,
                    "",
                    value,
                    new Expr.HasLabels(new Expr.Name(""), pattern.types()),
                    Expr.Literal.NULL));
      }
      if (pattern.length() == null) {
        conditions.addAll(propertyConditions(value, pattern.properties()));
      } else {
        propertyConditions(new Expr.Name(""), pattern.properties())
            .forEach(
                each ->
                    conditions.add(
                        new Expr.Iteration(
                            Expr.Iteration.Form.ALL, "", value, each, Expr.Literal.NULL)));
      }
    }
    frame.declare(path.name(), new Expr.Operation(Operator.PATH, route));
  }

  private static List<Expr> propertyConditions(Expr entity, @Nullable Expr properties) {
    if (properties instanceof Expr.Parameter(String name)) {
      throw Bindings.parameterAsPattern(name);
    }
    List<Expr> entries = properties == null ? List.of() : properties.children();
    return IntStream.range(0, entries.size() / 2)
        .mapToObj(
            entry ->
                Operator.EQUAL.of(
                    Operator.PROPERTY.of(entity, entries.get(2 * entry)),
                    entries.get(2 * entry + 1)))
        .toList();
  }

  /// Requires that no relationship comes twice, where one of the two is not a hop.
  private void requireDifferent(List<Element> elements) {
    for (int place = 0; place < elements.size(); place++) {
      Element first = elements.get(place);
      for (Element second : elements.subList(0, place)) {
        if (!(first.isHops() && second.isHops())
            && !Collections.disjoint(first.predicates(), second.predicates())) {
          conditions.add(Operator.ALL_DIFFERENT.of(first.value().get(), second.value().get()));
        }
      }
    }
  }

  private List<Expression> differentHops(NodeKinds kinds) {
    Set<List<Variable>> unequal =
        conditions.stream()
            .flatMap(condition -> unequalNodes(condition).stream())
            .flatMap(pair -> Stream.of(pair, pair.reversed()))
            .collect(Collectors.toSet());
    BiPredicate<Operand, Operand> apart =
        (first, second) ->
            kinds.areApart(first, second) || unequal.contains(List.of(first, second));
    Set<Expression> different = new LinkedHashSet<>();
    for (int place = 0; place < hops.size(); place++) {
      translation.control().checkCancelled();
      for (Hop other : hops.subList(0, place)) {
        Optional.ofNullable(hops.get(place).differsFrom(other, apart, translation))
            .ifPresent(different::add);
      }
    }
    return List.copyOf(different);
  }

  /// The two nodes of the pattern that a condition says are different.
  private Optional<List<Variable>> unequalNodes(Expr condition) {
    boolean fits =
        condition instanceof Expr.Operation operation
            && operation.operator() == Operator.NOT_EQUAL
            && operation.operands().stream()
                .allMatch(
                    side -> side instanceof Expr.Slot slot && nodes.contains(slot.variable()));
    return fits
        ? Optional.of(
            condition.children().stream().map(side -> ((Expr.Slot) side).variable()).toList())
        : Optional.empty();
  }

  /// Neo4j looks for the shortest path that meets them, which filtering afterwards would not find.
  private void refuseConditionsOnShortest(Clause.Match match) {
    for (Assembly.Trail trail : trails) {
      boolean named =
          match.paths().stream()
              .anyMatch(
                  path ->
                      path.search() != PathPattern.Search.ALL
                          && (path.name() != null
                              || path.relationships().getFirst().name() != null));
      if (trail.search() != PathPattern.Search.ALL
          && conditions.stream()
              .anyMatch(
                  each ->
                      each.variables().contains(trail.list())
                          || (named && each.has(Expr.Subquery.class)))) {
        throw StatementException.unsupported(
            "A condition on a shortest path in its own MATCH (to filter the shortest paths, put it after a WITH)");
      }
    }
  }
}
