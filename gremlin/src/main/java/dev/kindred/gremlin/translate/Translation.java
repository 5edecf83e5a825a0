package dev.kindred.gremlin.translate;

import dev.kindred.algebra.Arguments;
import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.structure.GraphTransaction;
import dev.kindred.gremlin.translate.function.Context;
import dev.kindred.gremlin.translate.function.Literals;
import dev.kindred.gremlin.translate.function.Passes;
import dev.kindred.gremlin.translate.read.Held.Slot;
import dev.kindred.gremlin.translate.read.Reading;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.propertygraph.pattern.UndirectedNames;
import dev.kindred.store.Snapshot;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/// A [Reading] as a query. It is made anew for each run, which is quick, so it can rest on anything
/// that is true of the graph. Constants that name a few vertices become parameters, so that the
/// queries of traversals that differ only in those are equal, and can share a plan.
public final class Translation {
  /// The most hops from a few vertices that are taken to give few rows.
  private static final int FEW_HOPS = 2;

  final Reading reading;
  final GraphTransaction transaction;
  final PropertyGraph graph;
  final Schema schema;
  final UndirectedNames undirected = new UndirectedNames();

  /// Whether the search starts from a few vertices.
  boolean isAnchored;

  /// How many terms the query lists.
  int listedTerms;

  private final Map<String, Integer> uses = new HashMap<>();
  private final List<Variable> parameters = new ArrayList<>();
  private final List<Term> arguments = new ArrayList<>();
  private final List<BiPredicate<Term, Evaluation>> tests = new ArrayList<>();
  private final Map<Slot, Operand> columns = new HashMap<>();
  private final Query open;
  private final boolean extendsGraph;
  private final Snapshot snapshot;

  /// What tells a translation from those that need another plan.
  ///
  /// @param version that of the graph, if the query names a copy of some of its edges
  public record Shape(Query query, List<Variable> parameters, long version) {}

  public Translation(Reading reading, GraphTransaction transaction) {
    this.reading = reading;
    this.transaction = transaction;
    this.schema = transaction.propertyGraph().schema();
    this.graph = new PropertyGraph(schema);
    Block block = new Block(this);
    block.isWhole = true;
    block.addAll(reading.block());
    reading.columns().forEach(slot -> columns.put(slot, block.operand(slot)));
    this.open = new Query(block.plan(), block.variables(reading.columns()), Literals.ORDER);
    this.extendsGraph = !undirected.isEmpty();
    this.snapshot = undirected.takeSnapshot(graph.graph());
  }

  public Shape shape() {
    return new Shape(open, parameters, extendsGraph ? graph.graph().version() : -1);
  }

  public Query query() {
    return parameters.isEmpty()
        ? open
        : new Query(
            Arguments.bind(open.plan(), parameters, arguments), open.columns(), open.order());
  }

  /// What the query must run on.
  public Snapshot snapshot() {
    return snapshot;
  }

  /// Gives the control of a run what the query's parameters and functions need.
  public Context prepare(QueryControl control) {
    Context context = new Context(graph, tests);
    control.setArguments(arguments);
    control.setContext(context);
    return context;
  }

  public int listedTerms() {
    return listedTerms;
  }

  /// Whether the rows are likely to be few and quickly found.
  public boolean isSmall() {
    return isAnchored && reading.hops() <= FEW_HOPS;
  }

  /// The terms that a run gives the parameters.
  public Map<Variable, Term> arguments() {
    Map<Variable, Term> given = new LinkedHashMap<>();
    parameters.forEach(parameter -> given.put(parameter, arguments.get(given.size())));
    return given;
  }

  /// The number of columns in the query's rows.
  public int width() {
    return open.columns().size();
  }

  /// What a slot holds in a row of the query, or null if it is unbound.
  public @Nullable Term term(Slot slot, @Nullable Term[] row) {
    return switch (Objects.requireNonNull(columns.get(slot))) {
      case Constant(Term term) -> term;
      case Variable variable -> row[open.columns().indexOf(variable)];
    };
  }

  public PropertyGraph graph() {
    return graph;
  }

  /// A new variable, named after a hint if that is a plain word.
  Variable variable(@Nullable String hint) {
    boolean isWord =
        hint != null && !hint.isEmpty() && hint.chars().allMatch(Character::isLetterOrDigit);
    String word = isWord ? Objects.requireNonNull(hint) : "_";
    int use = uses.merge(word, 1, Integer::sum);
    return new Variable(!isWord ? word + use : use == 1 ? word : word + "'" + use);
  }

  Variable parameter(Term value) {
    parameters.add(new Variable("$" + (parameters.size() + 1)));
    arguments.add(value);
    return parameters.getLast();
  }

  /// A condition whose test is no part of the plan.
  Expression passes(Expression value, BiPredicate<Term, Evaluation> test) {
    tests.add(test);
    return new Expression.Call(
        Passes.INSTANCE, List.of(value, parameter(Term.Literal.integer(tests.size() - 1L))));
  }

  static Plan.Pattern edge(Operand subject, Operand predicate, Operand object) {
    return Plan.Pattern.of(List.of(new Edge(subject, predicate, object, Scope.DEFAULT)));
  }

  static Expression call(ScalarFunction function, Expression... arguments) {
    return new Expression.Call(function, List.of(arguments));
  }

  static Expression anyOf(List<Expression> conditions) {
    return switch (conditions.size()) {
      case 0 -> new Constant(Term.FALSE);
      case 1 -> conditions.getFirst();
      default -> new Expression.Or(conditions);
    };
  }
}
