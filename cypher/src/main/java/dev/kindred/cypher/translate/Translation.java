package dev.kindred.cypher.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Evaluator;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.pattern.UndirectedNames;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.Snapshot;
import dev.kindred.store.view.UndirectedPredicate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// What the translation of one statement shares: its graph and parameters, and what is known of the
/// variables made so far.
public final class Translation {
  /// The prefixes by which a plan is shown.
  public static final Map<String, String> PREFIXES = UndirectedNames.PREFIXES;

  private final Supplier<PropertyGraph> graph;
  private final Map<String, Value> parameters;
  private final QueryControl control;
  private final Map<Variable, Type> types = new HashMap<>();
  private final Set<Variable> neverNull = new HashSet<>();
  private final Map<String, Integer> uses = new HashMap<>();
  private final UndirectedNames undirected = new UndirectedNames();
  private final Map<String, Value> constants = new HashMap<>();
  private final Map<String, Signature.Open> open = new LinkedHashMap<>();
  private final boolean isKept;
  private Set<String> varying;
  private boolean reusable = true;

  /// The variables that hold a list of nothing but nodes, or no list.
  final Set<Variable> nodeLists = new HashSet<>();

  /// Answers whatever the plan's rightness depends on.
  final Inquiry inquiry;

  /// Each name and each parameter that has been looked up, in order and with repeats.
  final List<String> namesRead = new ArrayList<>();

  final List<String> parametersRead = new ArrayList<>();

  final PathLengths lengths = new PathLengths();

  /// Whether some node has been asked for by a property, so that little of the graph may be read.
  boolean isAnchored;

  /// Whether a procedure may give nodes that are not stored, whose properties have no ids.
  boolean hasUnstoredNodes;

  /// A translation that runs once, on the graph as it is then.
  public Translation(
      Supplier<PropertyGraph> graph, Map<String, Value> parameters, QueryControl control) {
    this(graph, parameters, Set.of(), false, control);
  }

  private Translation(
      Supplier<PropertyGraph> graph,
      Map<String, Value> parameters,
      Set<String> varying,
      boolean isKept,
      QueryControl control) {
    this.graph = graph;
    this.parameters = parameters;
    this.varying = varying;
    this.isKept = isKept;
    this.control = control;
    this.inquiry = new Inquiry(graph, control, isKept);
  }

  /// A translation whose plan reads the graph of [GraphSource#EACH_RUN], and in which the `varying`
  /// parameters are variables where they can be.
  public static Translation toKeep(
      PropertyGraph graph,
      Map<String, Value> parameters,
      Set<String> varying,
      QueryControl control) {
    return new Translation(() -> graph, parameters, varying, true, control);
  }

  /// The graph as it is now. What a plan relies on is asked of the [Inquiry] instead.
  public PropertyGraph graph() {
    return graph.get();
  }

  /// Whether the plan may be run again, where its [#signature] and [#assumptions] allow.
  public boolean isReusable() {
    return reusable;
  }

  public Signature signature() {
    return new Signature(Map.copyOf(constants), List.copyOf(open.values()));
  }

  public Assumptions assumptions() {
    return inquiry.assumptions();
  }

  /// Whether the plan must run on [#takeSnapshot], and not on the store's own.
  public boolean extendsGraph() {
    return !undirected.isEmpty();
  }

  /// The graph that the plans made since the last call must run on.
  public Snapshot takeSnapshot() {
    return undirected.takeSnapshot(graph().graph());
  }

  QueryControl control() {
    return control;
  }

  /// The graph for the plan's functions.
  GraphSource source() {
    return isKept ? GraphSource.EACH_RUN : graph();
  }

  /// Whether the plan is meant for many values of its parameters.
  boolean isShared() {
    return !varying.isEmpty();
  }

  /// Whether a parameter is given. The plan then serves this run only.
  boolean has(String parameter) {
    reusable = false;
    return parameters.containsKey(parameter);
  }

  /// A parameter as a literal, or as a variable that is bound throughout the plan.
  Expr parameter(String name) {
    parametersRead.add(name);
    Value value = parameters.get(name);
    if (value == null) {
      throw StatementException.missing(name);
    }
    // These have so few values that each can have a plan.
    if (!varying.contains(name) || value.isNull() || value instanceof Value.Truth) {
      constants.put(name, value);
      return new Expr.Literal(value);
    }
    return new Expr.Slot(
        open.computeIfAbsent(
                name,
                _ -> new Signature.Open(name, value.type(), variable(null, value.type(), false)))
            .variable());
  }

  boolean isParameter(Variable variable) {
    return open.values().stream().anyMatch(each -> each.variable().equals(variable));
  }

  /// The variables that a resolved expression needs of a row.
  List<Variable> needs(Expr expression) {
    return expression.variables().stream().filter(each -> !isParameter(each)).toList();
  }

  /// Resolves an expression outside any row, with every parameter taken by value.
  Expr resolveByValue(Expr expression) {
    Set<String> before = varying;
    varying = Set.of();
    Expr resolved = new Frame(this, Map.of()).resolve(expression);
    varying = before;
    return resolved;
  }

  /// The value of a resolved expression that reads no variable.
  Value constant(Expr expression) {
    reusable &= !expression.has(Expr.Call.class);
    return new Evaluator(_ -> Value.Null.NULL, graph, control).evaluate(expression);
  }

  /// A new variable, named after `hint` if that is a plain word.
  Variable variable(@Nullable String hint, Type type, boolean mayBeNull) {
    String word = hint != null && hint.matches("\\p{L}\\w*") ? hint : "_";
    int use = uses.merge(word, 1, Integer::sum);
    Variable variable =
        new Variable(word.equals("_") ? word + use : use == 1 ? word : word + "'" + use);
    types.put(variable, type);
    if (!mayBeNull) {
      neverNull.add(variable);
    }
    return variable;
  }

  Type type(Expr expression) {
    return Types.of(expression, variable -> types.getOrDefault(variable, Type.ANY));
  }

  boolean mayBeNull(Expr expression) {
    return switch (expression) {
      case Expr.Slot slot -> !neverNull.contains(slot.variable());
      case Expr.Literal literal -> literal.value().isNull();
      case Expr.Operation(Operator operator, List<Expr> operands)
          when operator == Operator.RELATIONSHIP
              || operator == Operator.BETWEEN
              || operator == Operator.PATH ->
          operands.stream().anyMatch(this::mayBeNull);
      default -> true;
    };
  }

  /// A resolved expression as the engine can compute it.
  Expression call(Expr expression, boolean isTotal) {
    return new Calls(this).compile(expression, isTotal);
  }

  void allowNull(Variable variable) {
    neverNull.remove(variable);
  }

  /// The constant by which a pattern names an undirected predicate.
  Constant name(UndirectedPredicate predicate, Hop hop) {
    inquiry.requireSameState();
    return undirected.name(predicate, hop, graph().schema());
  }
}
