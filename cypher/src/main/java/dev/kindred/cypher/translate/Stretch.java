package dev.kindred.cypher.translate;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.path.PathColumn;
import dev.kindred.cypher.path.PathQuery;
import dev.kindred.cypher.path.Segment;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.view.Way;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// One [Segment] of a [VariablePath], while its conditions are gathered.
final class Stretch {
  /// Up to this length, checking whole paths is likely to cost less than checking the whole graph.
  private static final int MOST_UNPRUNED_STEPS = 3;

  private static final Labels NO_LABELS = new Labels.All(List.of());

  /// The nodes and relationships of one repetition, in turn.
  final List<Variable> elements = new ArrayList<>();

  /// For each element, the list of what it is in each repetition. Empty if there is only one.
  final List<Variable> groups = new ArrayList<>();

  /// Its list of relationships, or its only one if it does not repeat.
  final Variable relationships;

  final Variable end;
  final List<Expr> conditions = new ArrayList<>();
  final List<Expr> endConditions = new ArrayList<>();

  private final Frame frame;
  private final List<List<Way>> legs = new ArrayList<>();
  private final PathPattern.Length times;

  /// The elements' places by their names, among them hidden ones for those that have none.
  private final Map<String, Integer> places = new LinkedHashMap<>();

  private final Set<String> hidden = new HashSet<>();
  private final List<Expr> written = new ArrayList<>();

  // One repetition, with names, labels and types but no conditions.
  private final List<PathPattern.NodePattern> bareNodes = new ArrayList<>();
  private final List<PathPattern.RelationshipPattern> bareLegs = new ArrayList<>();

  /// A relationship that comes once. Its conditions are the caller's business.
  Stretch(Frame frame, PathPattern.RelationshipPattern pattern, Variable start, Variable end) {
    this.frame = frame;
    this.end = end;
    this.times = new PathPattern.Length(1, 1);
    this.relationships = frame.translation.variable(pattern.name(), Type.RELATIONSHIP, false);
    elements.addAll(List.of(start, relationships, end));
    legs.add(Elements.ways(pattern, frame));
  }

  /// A quantified path, or a relationship of variable length.
  Stretch(
      Frame frame,
      PathPattern.RelationshipPattern pattern,
      PathPattern.Length times,
      Variable end) {
    this.frame = frame;
    this.end = end;
    this.times = times;
    this.relationships = frame.translation.variable(pattern.name(), Type.LIST, false);
    PathPattern unit = pattern.unit();
    if (unit == null) {
      PathPattern.NodePattern any =
          new PathPattern.NodePattern(null, NO_LABELS, null, Expr.Literal.TRUE);
      addNode(any);
      addRelationship(pattern, null);
      addNode(any);
      return;
    }
    addNode(unit.nodes().getFirst());
    for (int leg = 0; leg < unit.relationships().size(); leg++) {
      addRelationship(unit.relationships().get(leg), unit.relationships().get(leg).name());
      addNode(unit.nodes().get(leg + 1));
    }
    written.addAll(unit.condition().conjuncts());
  }

  boolean repeats() {
    return !groups.isEmpty();
  }

  boolean isNeverEmpty() {
    return times.min() > 0;
  }

  boolean hasOneLeg() {
    return legs.size() == 1;
  }

  List<Way> ways() {
    return legs.stream().flatMap(List::stream).distinct().toList();
  }

  double longest() {
    return (double) times.max() * legs.size();
  }

  /// Puts the names of its elements in scope, as lists.
  void declareGroups() {
    places.forEach(
        (name, place) ->
            frame.declare(hidden.contains(name) ? null : name, new Expr.Slot(groups.get(place))));
  }

  /// Gives the conditions written inside it to its path, once every name of the MATCH is in scope.
  ///
  /// @param others takes those that no search can decide step by step, as conditions on lists
  void resolveConditions(VariablePath path, Admitted admitted, List<Expr> others) {
    Frame scope = frame.nested();
    places.forEach((name, place) -> scope.names.put(name, new Expr.Slot(elements.get(place))));
    for (Expr given : written) {
      Expr condition =
          given.has(Expr.Subquery.class) && (path.selects() || longest() > MOST_UNPRUNED_STEPS)
              ? admitted
                  .replace(
                      given, new PathPattern(null, PathPattern.Search.ALL, bareNodes, bareLegs))
                  .orElse(given)
              : given;
      if (condition.has(Expr.Subquery.class) || !Functions.isDeterministic(condition)) {
        others.add(ofEachRepetition(condition));
      } else {
        Expr resolved = scope.resolve(condition);
        frame.translation.type(resolved).expect("WHERE", Type.BOOLEAN);
        path.offer(conditions, elements, resolved, frame.resolve(ofEachRepetition(condition)));
      }
    }
  }

  List<PathColumn> columns(int index) {
    List<PathColumn> columns = new ArrayList<>();
    columns.add(new PathColumn(end, PathColumn.Content.END, index, 0));
    columns.add(
        new PathColumn(
            relationships,
            repeats() ? PathColumn.Content.RELATIONSHIPS : PathColumn.Content.SINGLE,
            index,
            1));
    for (int place = 0; place < groups.size(); place++) {
      columns.add(new PathColumn(groups.get(place), PathColumn.Content.GROUP, index, place));
    }
    return columns;
  }

  /// @param properties takes the properties that its conditions read, which a search finds by ids
  Segment segment(Map<Variable, PathQuery.Property> properties) {
    return new Segment(
        List.copyOf(legs),
        times.min(),
        times.max(),
        List.copyOf(elements),
        reading(conditions, elements, properties),
        end,
        reading(endConditions, List.of(end), properties));
  }

  private List<Expr> reading(
      List<Expr> resolved, List<Variable> subjects, Map<Variable, PathQuery.Property> properties) {
    Map<Expr, Expr> slots = new HashMap<>();
    for (Expr.Operation read :
        new Expr.Operation(Operator.LIST, resolved).find(Expr.Operation.class)) {
      if (read.operator() == Operator.PROPERTY
          && read.operands().getFirst() instanceof Expr.Slot(Variable subject)
          && subjects.contains(subject)
          && read.operands().getLast() instanceof Expr.Literal(Value.Text(String name))
          && !slots.containsKey(read)) {
        Variable value = frame.translation.variable(name, Type.ANY, true);
        slots.put(read, new Expr.Slot(value));
        properties.put(
            value, new PathQuery.Property(subject, name, frame.translation.inquiry.key(name)));
      }
    }
    return new Resolver(new Frame(frame.translation, Map.of()), slots).resolveAll(resolved);
  }

  private void addNode(PathPattern.NodePattern pattern) {
    Expr.Name node = addElement(pattern.name(), Type.NODE);
    bareNodes.add(Admitted.node(node.name(), pattern.labels()));
    written.addAll(Elements.labelConditions(node, pattern.labels()));
    written.addAll(Elements.propertyConditions(node, pattern.properties()));
    written.addAll(pattern.condition().conjuncts());
  }

  private void addRelationship(PathPattern.RelationshipPattern pattern, @Nullable String name) {
    legs.add(Elements.ways(pattern, frame));
    Expr.Name relationship = addElement(name, Type.RELATIONSHIP);
    bareLegs.add(
        new PathPattern.RelationshipPattern(
            relationship.name(),
            Elements.knownTypes(pattern, frame),
            pattern.arrow(),
            null,
            null,
            Expr.Literal.TRUE));
    written.addAll(Elements.conditions(relationship, pattern, frame));
  }

  private Expr.Name addElement(@Nullable String name, Type type) {
    Variable element = frame.translation.variable(name, type, false);
    Integer earlier = name == null ? null : places.get(name);
    String own = name == null || earlier != null ? " " + element.name() : name;
    if (!own.equals(name)) {
      hidden.add(own);
    }
    if (name != null && earlier != null) {
      frame
          .translation
          .type(new Expr.Slot(elements.get(earlier)))
          .expect("The pattern of '" + name + "'", type);
      written.add(Operator.EQUAL.of(new Expr.Name(own), new Expr.Name(name)));
    }
    places.put(own, elements.size());
    elements.add(element);
    groups.add(frame.translation.variable(name, Type.LIST, false));
    return new Expr.Name(own);
  }

  /// A condition on one repetition, as one on the lists of all of them.
  private Expr ofEachRepetition(Expr condition) {
    boolean mayReadAny = condition.has(Expr.Subquery.class);
    List<String> read =
        places.keySet().stream()
            .filter(
                name ->
                    (mayReadAny && !hidden.contains(name))
                        || Resolver.reads(condition, Set.of(name)))
            .toList();
    if (read.size() <= 1) {
      String name = read.isEmpty() ? places.keySet().iterator().next() : read.getFirst();
      return Elements.all(name, group(name), condition);
    }
    String index = " " + relationships.name();
    Expr nested = condition;
    for (String name : read) {
      nested =
          Elements.all(
              name, Operator.LIST.of(Operator.INDEX.of(group(name), new Expr.Name(index))), nested);
    }
    Expr last =
        Operator.SUBTRACT.of(
            new Expr.Call("size", List.of(group(read.getFirst()))),
            new Expr.Literal(new Value.Whole(1)));
    return Elements.all(
        index, new Expr.Call("range", List.of(new Expr.Literal(new Value.Whole(0)), last)), nested);
  }

  private Expr group(String name) {
    return new Expr.Slot(groups.get(Objects.requireNonNull(places.get(name))));
  }
}
