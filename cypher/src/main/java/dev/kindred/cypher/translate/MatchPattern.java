package dev.kindred.cypher.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.function.Generator;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.view.Way;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Reads the paths of one MATCH into nodes, hops, searches and conditions, and declares their
/// names. [MatchTranslator] makes a plan of those.
final class MatchPattern {
  /// A path of exactly this many relationships, or fewer, becomes edges of the pattern.
  private static final int MAX_UNROLLED = 16;

  private final Frame frame;
  private final Translation translation;
  private final Inquiry inquiry;
  private final boolean ignoresRepeats;
  private final Set<String> earlierNames;
  private final Map<String, Variable> namedNodes = new HashMap<>();
  final Set<Variable> nodes = new LinkedHashSet<>();

  /// The nodes that are bound before the pattern's own parts.
  final Set<Variable> given = new HashSet<>();

  final List<Part> parts = new ArrayList<>();
  final List<Hop> hops = new ArrayList<>();
  final List<VariablePath> searches = new ArrayList<>();

  /// The value of each path pattern that has a search in it, and the nodes that are written in it.
  final Map<Expr, List<Variable>> routes = new HashMap<>();

  final List<Expr> conditions = new ArrayList<>();
  final NodeLabels labels;

  private final List<Runnable> declarations = new ArrayList<>();

  /// The relationship patterns that must all match different relationships.
  private final List<Element> unique = new ArrayList<>();

  /// A relationship pattern, whose value is known once its hops are planned.
  ///
  /// @param stretch the part of a search that it is, if any
  private record Element(
      PathPattern.RelationshipPattern pattern,
      List<Way> ways,
      boolean isHops,
      @Nullable Stretch stretch,
      Supplier<Expr> value) {
    Element(PathPattern.RelationshipPattern pattern, Stretch stretch) {
      this(pattern, stretch.ways(), false, stretch, () -> new Expr.Slot(stretch.relationships));
    }

    Set<Long> predicates() {
      return ways.stream().map(Way::predicate).collect(Collectors.toSet());
    }
  }

  MatchPattern(Frame frame, boolean ignoresRepeats) {
    this.frame = frame;
    this.translation = frame.translation;
    this.inquiry = translation.inquiry;
    this.ignoresRepeats = ignoresRepeats;
    this.earlierNames = Set.copyOf(frame.names.keySet());
    this.labels = new NodeLabels(translation, parts, conditions);
  }

  void read(List<PathPattern> paths) {
    boolean alone = paths.stream().mapToInt(path -> path.relationships().size()).sum() == 1;
    List<List<Variable>> chains = paths.stream().map(this::chain).toList();
    for (int place = 0; place < chains.size(); place++) {
      PathPattern path = paths.get(place);
      List<Variable> chain = chains.get(place);
      List<Element> elements =
          isSelected(path)
              ? selected(path, chain)
              : IntStream.range(0, chain.size() - 1)
                  .mapToObj(
                      index ->
                          relationship(
                              path,
                              path.relationships().get(index),
                              chain.get(index),
                              chain.get(index + 1),
                              alone))
                  .toList();
      declarations.add(() -> declare(path, chain, elements));
      unique.addAll(path.search() == PathPattern.Search.ALL ? elements : List.of());
    }
  }

  /// Declares the names of the relationships and paths, whose values are known once the hops are
  /// planned.
  void declare() {
    declarations.forEach(Runnable::run);
    requireDifferent(unique);
  }

  /// Whether one search matches the whole of a path, and selects among its matches.
  static boolean isSelected(PathPattern path) {
    return path.search().isSelector() && !path.relationships().isEmpty();
  }

  private List<Variable> chain(PathPattern path) {
    if (!isSelected(path)) {
      return path.nodes().stream().map(this::node).toList();
    }
    List<Variable> chain = new ArrayList<>(List.of(node(path.nodes().getFirst())));
    Variable last = node(path.nodes().getLast());
    path.nodes()
        .subList(1, path.relationships().size())
        .forEach(each -> chain.add(innerNode(each)));
    chain.add(last);
    return chain;
  }

  /// A node between the ends of a selected path, which its search binds.
  private Variable innerNode(PathPattern.NodePattern pattern) {
    Variable node = translation.variable(pattern.name(), Type.NODE, false);
    Expr value = new Expr.Slot(node);
    declareOrEquate(pattern.name(), value);
    conditions.addAll(Elements.labelConditions(value, pattern.labels()));
    conditions.addAll(Elements.propertyConditions(value, pattern.properties()));
    conditions.addAll(pattern.condition().conjuncts());
    return node;
  }

  private void declareOrEquate(@Nullable String name, Expr value) {
    Expr known = frame.find(name);
    if (known == null) {
      frame.declare(name, value);
    } else {
      translation.type(known).expect("The pattern of '" + name + "'", translation.type(value));
      conditions.add(Operator.EQUAL.of(value, known));
    }
  }

  private List<Element> selected(PathPattern path, List<Variable> chain) {
    VariablePath search = new VariablePath(frame, chain.getFirst(), chain.getLast(), path, false);
    searches.add(search);
    List<Element> elements = new ArrayList<>();
    for (PathPattern.RelationshipPattern pattern : path.relationships()) {
      Variable end = chain.get(elements.size() + 1);
      PathPattern.Length length = pattern.length();
      Stretch stretch =
          length == null
              ? new Stretch(frame, pattern, chain.get(elements.size()), end)
              : new Stretch(frame, pattern, length, end);
      search.stretches.add(stretch);
      elements.add(new Element(pattern, stretch));
    }
    return elements;
  }

  private Variable node(PathPattern.NodePattern pattern) {
    String name = pattern.name();
    Variable node =
        name == null ? newNode(null) : namedNodes.computeIfAbsent(name, this::namedNode);
    labels.require(node, new Resolver(frame, Map.of()).settle(pattern.labels()));
    conditions.addAll(Elements.propertyConditions(new Expr.Slot(node), pattern.properties()));
    conditions.addAll(pattern.condition().conjuncts());
    return node;
  }

  /// A test of a node's labels joins the pattern. It also stays where it may guard another
  /// condition.
  void addCondition(Expr condition, Clause.Match match, List<Expr> into) {
    Expr settled =
        condition instanceof Expr.HasLabels test
            ? new Expr.HasLabels(
                test.subject(), new Resolver(frame, Map.of()).settle(test.labels()))
            : condition;
    if (!labels.absorb(settled, namedNodes) || Frame.mayFail(match.condition())) {
      into.add(condition);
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
    PathPattern.Length length =
        Objects.requireNonNullElse(pattern.length(), new PathPattern.Length(1, 1));
    if (pattern.unit() != null) {
      return searched(path, pattern, length, left, right);
    }
    List<Way> ways = Elements.ways(pattern, frame);
    Expr known =
        pattern.name() != null && earlierNames.contains(pattern.name())
            ? frame.find(pattern.name())
            : null;
    if (known != null) {
      followKnown(known, pattern, left, right);
      return new Element(pattern, ways, false, null, () -> known);
    }
    if (path.search() != PathPattern.Search.ALL) {
      return searched(path, pattern, length, left, right);
    }
    if (length.min() == length.max() && length.min() > 0 && length.min() <= MAX_UNROLLED) {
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
          ways,
          true,
          null,
          () ->
              pattern.length() == null
                  ? own.getFirst().value()
                  : new Expr.Operation(Operator.LIST, own.stream().map(Hop::value).toList()));
    }
    boolean onlyEnds =
        ignoresRepeats
            && alone
            && path.name() == null
            && pattern.name() == null
            && Elements.conditions(Expr.Literal.NULL, pattern, frame).isEmpty();
    if (onlyEnds
        && length.equals(new PathPattern.Length(1, Integer.MAX_VALUE))
        && pattern.arrow() != PathPattern.Arrow.EITHER
        && ways.stream().map(Way::predicate).noneMatch(inquiry::hasParallels)) {
      parts.add(closure(left, right, ways));
      return new Element(pattern, ways, false, null, () -> Expr.Literal.NULL);
    }
    return searched(path, pattern, length, left, right);
  }

  private Element searched(
      PathPattern path,
      PathPattern.RelationshipPattern pattern,
      PathPattern.Length length,
      Variable left,
      Variable right) {
    VariablePath search = new VariablePath(frame, left, right, path, ignoresRepeats);
    searches.add(search);
    search.stretches.add(new Stretch(frame, pattern, length, right));
    return new Element(pattern, search.stretches.getFirst());
  }

  /// Where a directed walk leads, a trail does too, and the optimizer can order a closure.
  private Part closure(Variable left, Variable right, List<Way> ways) {
    Hop step =
        new Hop(
            translation.variable(null, Type.NODE, false),
            translation.variable(null, Type.NODE, false),
            ways);
    return new Part(
        Variables.union(List.of(left), List.of(right)),
        new Plan.Closure(
            left,
            right,
            step.left,
            step.right,
            step.plan(translation, false).plan(),
            Plan.Repeat.ONE_OR_MORE,
            Scope.DEFAULT));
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
                    Elements.knownTypes(pattern, frame),
                    pattern.arrow(),
                    pattern.length(),
                    null,
                    Expr.Literal.TRUE),
                translation.source())
            .after(frame.plan, ends);
  }

  private void declare(PathPattern path, List<Variable> chain, List<Element> elements) {
    List<Expr> route = new ArrayList<>(List.of(new Expr.Slot(chain.getFirst())));
    for (Element element : elements) {
      PathPattern.RelationshipPattern pattern = element.pattern();
      Expr value = element.value().get();
      Stretch stretch = element.stretch();
      route.add(value);
      if (!earlierNames.contains(Objects.requireNonNullElse(pattern.name(), ""))) {
        frame.declare(pattern.name(), value);
      } else if (stretch != null) {
        declareOrEquate(pattern.name(), value);
      }
      if (stretch != null && stretch.repeats()) {
        stretch.declareGroups();
      } else if (pattern.length() == null) {
        conditions.addAll(Elements.conditions(value, pattern, frame));
      } else {
        Elements.conditions(new Expr.Name(""), pattern, frame)
            .forEach(each -> conditions.add(Elements.all("", value, each)));
      }
    }
    Expr value = new Expr.Operation(Operator.PATH, route);
    frame.declare(path.name(), value);
    frame.declare(path.innerName(), value);
    conditions.addAll(path.condition().conjuncts());
    List<VariablePath> own =
        searches.stream()
            .filter(
                search ->
                    elements.stream().anyMatch(each -> search.stretches.contains(each.stretch())))
            .toList();
    if (!own.isEmpty()) {
      routes.put(value, chain);
      translation.lengths.addPath(
          value,
          own,
          elements.stream()
              .filter(each -> each.stretch() == null)
              .map(each -> each.value().get())
              .toList());
    }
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
}
