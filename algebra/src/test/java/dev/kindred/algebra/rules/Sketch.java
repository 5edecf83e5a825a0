package dev.kindred.algebra.rules;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Builds plans briefly. `?x` is a variable, `7` an integer, and any other word an IRI.
final class Sketch {
  private record Opaque(boolean isDeterministic) implements ScalarFunction {
    @Override
    public Term apply(Term[] arguments, Evaluation evaluation) {
      throw new AssertionError("A rule must not evaluate a function");
    }

    @Override
    public boolean mayThrow() {
      return false;
    }

    @Override
    public String describe(List<String> arguments) {
      return "f" + arguments;
    }
  }

  private Sketch() {}

  static Variable variable(String name) {
    return new Variable(name.substring(1));
  }

  static List<Variable> variables(String names) {
    return Stream.of(names.split(" "))
        .filter(name -> !name.isEmpty())
        .map(Sketch::variable)
        .toList();
  }

  static Term term(String word) {
    return Character.isDigit(word.charAt(0))
        ? Term.Literal.integer(Long.parseLong(word))
        : new Term.Iri(word);
  }

  static List<Term> terms(String words) {
    return Stream.of(words.split(" ")).map(Sketch::term).toList();
  }

  static Operand operand(String word) {
    return word.startsWith("?") ? variable(word) : new Constant(term(word));
  }

  static Plan.Pattern pattern(String... triples) {
    return Plan.Pattern.of(
        Stream.of(triples)
            .map(triple -> Stream.of(triple.split(" ")).map(Sketch::operand).toList())
            .map(parts -> new Edge(parts.get(0), parts.get(1), parts.get(2), Scope.DEFAULT))
            .toList());
  }

  /// Rows of words, in which `-` is UNDEF.
  static Plan values(String names, String... rows) {
    List<Variable> variables = variables(names);
    List<Map<Variable, Term>> parsed = new ArrayList<>();
    for (String row : rows) {
      Map<Variable, Term> values = new HashMap<>();
      List<Term> terms = terms(row);
      IntStream.range(0, terms.size())
          .forEach(column -> values.put(variables.get(column), terms.get(column)));
      values.values().remove(term("-"));
      parsed.add(values);
    }
    return new Plan.Values(variables, parsed);
  }

  static Expression equal(String left, String right) {
    return new Expression.Compare(
        Expression.Comparison.EQUAL, operand(left), operand(right), new Opaque(true));
  }

  static Expression call(String names) {
    return new Expression.Call(new Opaque(true), List.copyOf(variables(names)));
  }

  static Expression chance(String names) {
    return new Expression.Call(new Opaque(false), List.copyOf(variables(names)));
  }

  static Plan join(Plan... inputs) {
    return new Plan.Join(List.of(inputs));
  }

  static Plan union(Plan... branches) {
    return new Plan.Union(List.of(branches));
  }

  static Plan optional(Plan required, Plan optional) {
    return new Plan.LeftJoin(required, optional, Constant.TRUE);
  }

  static Plan filter(Expression condition, Plan input) {
    return new Plan.Filter(condition, input);
  }

  static Plan count(String keys, String argument, boolean distinct, Plan input) {
    Aggregation.Counter counter =
        argument.isEmpty() ? Aggregation.Counter.ROWS : Aggregation.Counter.VALUES;
    return new Plan.Aggregate(
        variables(keys),
        List.of(
            new Aggregation(
                variable("?n"), counter, distinct, List.copyOf(variables(argument)), true)),
        input);
  }
}
