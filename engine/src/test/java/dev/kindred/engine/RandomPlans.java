package dev.kindred.engine;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Renaming;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/// Seeded plans over a [RandomGraph].
final class RandomPlans {
  private final Random random;
  private final RandomGraph graph;
  private int fresh;

  RandomPlans(Random random, RandomGraph graph) {
    this.random = random;
    this.graph = graph;
  }

  /// A mostly connected pattern, with conditions, under a head that may leave variables unread.
  Plan largePattern() {
    List<Edge> edges = new ArrayList<>();
    int size = 2 + random.nextInt(5);
    int variables = 1;
    for (int index = 0; index < size; index++) {
      Variable known = new Variable("x" + random.nextInt(variables));
      Variable other =
          new Variable("x" + (random.nextInt(4) == 0 ? random.nextInt(variables) : variables++));
      edges.add(random.nextBoolean() ? edge(known, other) : edge(other, known));
    }
    Plan plan = Plan.Pattern.of(edges);
    if (random.nextInt(3) == 0) {
      plan = new Plan.Filter(condition(1, false), plan);
    }
    return random.nextInt(4) == 0 ? plan : subquery(plan);
  }

  /// A pattern in named graphs, whose name it or the rows around it may bind.
  Plan inNamedGraphs() {
    Variable name = new Variable("g");
    List<Scope> scopes =
        List.of(
            new Scope.Each(name, null),
            new Scope.Each(name, List.of(graph.graph(), graph.graph())),
            new Scope.Merged(false, List.of(graph.graph())),
            new Scope.Merged(false, List.of(graph.graph(), graph.graph())));
    Scope usual = pick(scopes);
    Supplier<Variable> end = () -> random.nextInt(8) == 0 ? name : variable();
    Plan inside =
        Plan.Pattern.of(
            Stream.generate(
                    () -> edge(end.get(), end.get(), random.nextInt(5) == 0 ? pick(scopes) : usual))
                .limit(1 + random.nextInt(2))
                .toList());
    Plan around =
        switch (random.nextInt(4)) {
          case 0 -> Plan.UNIT;
          case 1 ->
              new Plan.Values(
                  List.of(name),
                  List.of(Map.of(name, graph.graph()), Map.of(name, graph.vertex())));
          default -> Plan.Pattern.of(List.of(edge(name, variable(), Scope.DEFAULT)));
        };
    Plan plan =
        random.nextInt(3) == 0
            ? new Plan.LeftJoin(around, inside, Constant.TRUE)
            : new Plan.Join(List.of(around, inside));
    plan = random.nextInt(4) == 0 ? new Plan.Filter(condition(1, false), plan) : plan;
    return random.nextBoolean() ? plan : subquery(plan);
  }

  /// A plan of any operators. Inside EXISTS it keeps to those whose meaning there is undisputed.
  Plan nested(int depth, boolean inExists) {
    Supplier<Plan> input = () -> nested(depth - 1 - random.nextInt(2), inExists);
    return switch (depth <= 0 ? random.nextInt(8) : 7 + random.nextInt(inExists ? 7 : 12)) {
      case 0 -> inExists ? pattern() : values();
      case 1 -> closure();
      case 2, 3, 4, 5, 6, 7 -> pattern();
      case 8, 9 -> new Plan.Join(Stream.generate(input).limit(2 + random.nextInt(2)).toList());
      case 10, 11 ->
          new Plan.LeftJoin(
              input.get(),
              input.get(),
              random.nextBoolean() ? Constant.TRUE : condition(depth, true));
      case 12 -> union(input);
      case 13, 14 -> new Plan.Filter(condition(depth, true), input.get());
      case 15 -> new Plan.Minus(input.get(), input.get());
      case 16 -> extend(input.get());
      default -> subquery(input.get());
    };
  }

  private Plan union(Supplier<Plan> input) {
    if (random.nextInt(3) > 0) {
      return new Plan.Union(List.of(input.get(), input.get()));
    }
    Plan common = pattern();
    return new Plan.Union(
        List.of(
            new Plan.Join(List.of(common, pattern())), new Plan.Join(List.of(pattern(), common))));
  }

  private Plan pattern() {
    return Plan.Pattern.of(
        Stream.generate(() -> edge(variable(), variable()))
            .limit(1 + random.nextInt(5) / 3)
            .toList());
  }

  private Edge edge(Variable subject, Variable object) {
    Scope scope =
        switch (random.nextInt(24)) {
          case 0 -> new Scope.Each(random.nextInt(4) == 0 ? variable() : new Variable("g"), null);
          case 1 -> new Scope.Merged(true, null);
          case 2 -> new Scope.Merged(false, List.of(graph.graph(), graph.graph()));
          default -> Scope.DEFAULT;
        };
    return edge(subject, object, scope);
  }

  private Edge edge(Variable subject, Variable object, Scope scope) {
    Constant predicate = new Constant(graph.predicate());
    return switch (random.nextInt(20)) {
      case 0, 1, 2 ->
          new Edge(subject, new Constant(RandomGraph.TYPE), new Constant(graph.type()), scope);
      case 3 -> new Edge(subject, predicate, new Constant(graph.vertex()), scope);
      case 4 -> new Edge(new Constant(graph.vertex()), predicate, object, scope);
      case 5 ->
          new Edge(subject, random.nextInt(5) == 0 ? variable() : new Variable("p"), object, scope);
      case 6 -> new Edge(subject, new Constant(RandomGraph.TYPE), object, scope);
      default -> new Edge(subject, predicate, object, scope);
    };
  }

  private Plan closure() {
    Variable from = freshVariable();
    Variable to = freshVariable();
    Supplier<Plan> hop =
        () ->
            Plan.Pattern.of(
                List.of(new Edge(from, new Constant(graph.predicate()), to, Scope.DEFAULT)));
    Supplier<Operand> end =
        () -> random.nextInt(3) == 0 ? new Constant(graph.vertex()) : variable();
    Plan step = random.nextBoolean() ? hop.get() : new Plan.Union(List.of(hop.get(), hop.get()));
    return new Plan.Closure(
        end.get(), end.get(), from, to, step, pick(List.of(Plan.Repeat.values())), Scope.DEFAULT);
  }

  private Plan values() {
    List<Variable> variables =
        Stream.generate(this::variable).limit(1 + random.nextInt(2)).distinct().toList();
    List<Map<Variable, Term>> rows = new ArrayList<>();
    for (int count = random.nextInt(5); count > 0; count--) {
      Map<Variable, Term> row = new HashMap<>();
      variables.stream()
          .filter(_ -> random.nextInt(8) > 0)
          .forEach(variable -> row.put(variable, term()));
      rows.add(row);
    }
    return new Plan.Values(variables, rows);
  }

  private Plan extend(Plan input) {
    Variable variable = variable();
    Expression value = random.nextBoolean() ? operand() : condition(1, true);
    return Variables.possible(input).contains(variable)
        ? input
        : new Plan.Extend(variable, value, input);
  }

  /// Groups, projects or slices a plan, and renames the variables that this hides.
  private Plan subquery(Plan input) {
    List<Variable> all = List.copyOf(Variables.possible(input));
    List<Variable> kept = all.stream().filter(_ -> random.nextInt(3) == 0).toList();
    Map<Variable, Variable> hidden = new HashMap<>();
    Variables.difference(Variables.mentioned(input), kept)
        .forEach(variable -> hidden.put(variable, freshVariable()));
    Renaming renaming = new Renaming(hidden);
    Plan project = new Plan.Project(kept, renaming.apply(input));
    return switch (random.nextInt(5)) {
      case 0 -> project;
      case 1 -> new Plan.Distinct(project);
      case 2 -> {
        List<Plan.SortKey> keys =
            kept.stream().map(key -> new Plan.SortKey(key, random.nextBoolean())).toList();
        yield new Plan.Slice(
            random.nextInt(3),
            random.nextInt(30),
            keys.isEmpty() ? project : new Plan.Sort(keys, project));
      }
      default -> {
        Aggregation.Aggregator aggregator =
            pick(
                List.of(
                    Aggregation.Counter.ROWS,
                    Aggregation.Counter.VALUES,
                    Aggregation.Counter.VALUES,
                    Aggregation.Picker.MIN,
                    Aggregation.Picker.MAX));
        boolean rows = aggregator == Aggregation.Counter.ROWS || all.isEmpty();
        Variable output = kept.contains(new Variable("x3")) ? freshVariable() : new Variable("x3");
        Aggregation aggregation =
            rows
                ? new Aggregation(output, Aggregation.Counter.ROWS, false, List.of(), true)
                : new Aggregation(
                    output,
                    aggregator,
                    random.nextInt(3) == 0,
                    List.of(renaming.apply(pick(all))),
                    true);
        yield new Plan.Aggregate(kept, List.of(aggregation), renaming.apply(input));
      }
    };
  }

  private Expression condition(int depth, boolean exists) {
    Supplier<Expression> operand = () -> condition(depth - 1, exists);
    return switch (random.nextInt(depth <= 0 ? 7 : exists ? 13 : 10)) {
      case 0 -> new Expression.Bound(variable());
      case 1 -> new Expression.SameTerm(variable(), operand());
      case 2 ->
          new Expression.TextTest(
              variable(),
              pick(List.of(Expression.Place.values())),
              pick(List.of("", "1", "10", "2")));
      case 3 -> TestTerms.compare(Expression.Comparison.EQUAL, operand(), variable());
      case 4, 5, 6 ->
          TestTerms.compare(pick(List.of(Expression.Comparison.values())), operand(), operand());
      case 7 -> new Expression.Not(operand.get());
      case 8 -> new Expression.And(List.of(operand.get(), operand.get()));
      case 9 -> new Expression.Or(List.of(operand.get(), operand.get()));
      case 10 -> new Expression.Not(new Expression.Exists(nested(depth - 1, true)));
      default -> new Expression.Exists(nested(depth - 1, true));
    };
  }

  private Operand operand() {
    return random.nextInt(3) == 0 ? new Constant(term()) : variable();
  }

  private Term term() {
    return switch (random.nextInt(6)) {
      case 0, 1 -> graph.literal();
      case 2 -> graph.type();
      default -> graph.vertex();
    };
  }

  private Variable variable() {
    return new Variable("x" + random.nextInt(4));
  }

  private Variable freshVariable() {
    return new Variable("h" + fresh++);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
