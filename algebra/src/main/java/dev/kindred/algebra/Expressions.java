package dev.kindred.algebra;

import dev.kindred.algebra.Expression.And;
import dev.kindred.algebra.Expression.Bound;
import dev.kindred.algebra.Expression.Call;
import dev.kindred.algebra.Expression.Compare;
import dev.kindred.algebra.Expression.Exists;
import dev.kindred.algebra.Expression.Not;
import dev.kindred.algebra.Expression.Or;
import dev.kindred.algebra.Expression.SameTerm;
import dev.kindred.algebra.Expression.TextTest;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/// Walks and rebuilds expressions.
public final class Expressions {
  private Expressions() {}

  /// The expressions directly below this one. Those inside an [Exists] are not among them.
  public static List<Expression> operands(Expression expression) {
    return switch (expression) {
      case Operand _, Exists _ -> List.of();
      case Call call -> call.arguments();
      case And and -> and.operands();
      case Or or -> or.operands();
      case Not not -> List.of(not.operand());
      case Bound bound -> List.of(bound.variable());
      case SameTerm same -> List.of(same.left(), same.right());
      case Compare compare -> List.of(compare.left(), compare.right());
      case TextTest test -> List.of(test.variable());
    };
  }

  /// Every variable that the expression mentions, also inside an [Exists].
  public static Set<Variable> variables(Expression expression) {
    Set<Variable> variables = new LinkedHashSet<>();
    addVariables(expression, variables);
    return variables;
  }

  static void addVariables(Expression expression, Set<Variable> variables) {
    if (expression instanceof Variable variable) {
      variables.add(variable);
    } else if (expression instanceof Exists(Plan plan)) {
      Variables.addMentioned(plan, variables);
    } else {
      operands(expression).forEach(operand -> addVariables(operand, variables));
    }
  }

  public static boolean isDeterministic(Expression expression) {
    if (expression instanceof Exists(Plan plan)) {
      return Plans.isDeterministic(plan);
    }
    return !(expression instanceof Call call && !call.function().isDeterministic())
        && operands(expression).stream().allMatch(Expressions::isDeterministic);
  }

  /// Whether its value is settled by its variables' sorts, datatypes and languages, in any run.
  public static boolean ignoresText(Expression expression) {
    return switch (expression) {
      case Constant _ -> true;
      case Call(ScalarFunction function, List<Expression> arguments) ->
          // A function without arguments, such as NOW, has another value in each run.
          !arguments.isEmpty()
              && function.isDeterministic()
              && !function.worksOnIds()
              && arguments.stream()
                  .allMatch(
                      argument ->
                          argument instanceof Variable
                              ? function.ignoresText()
                              : ignoresText(argument));
      case And _, Or _, Not _ -> operands(expression).stream().allMatch(Expressions::ignoresText);
      default -> false;
    };
  }

  /// Whether the expression has a value in every row that binds some variables.
  public static boolean isAlwaysBound(Expression expression, Set<Variable> bound) {
    return expression instanceof Constant
        || (expression instanceof Variable variable && bound.contains(variable))
        || (expression instanceof Call call && call.function().isTotal());
  }

  public static boolean hasExists(Expression expression) {
    return expression instanceof Exists
        || operands(expression).stream().anyMatch(Expressions::hasExists);
  }

  /// The conditions that must all be true for this one to be.
  public static List<Expression> conjuncts(Expression condition) {
    if (condition instanceof And(List<Expression> operands)) {
      return operands.stream().flatMap(operand -> conjuncts(operand).stream()).toList();
    }
    return condition.equals(Constant.TRUE) ? List.of() : List.of(condition);
  }

  public static Expression allOf(List<Expression> conditions) {
    return switch (conditions.size()) {
      case 0 -> Constant.TRUE;
      case 1 -> conditions.getFirst();
      default -> new And(List.copyOf(conditions));
    };
  }

  /// Replaces each outermost [Exists].
  public static Expression mapExists(Expression expression, Function<Exists, Expression> mapper) {
    return hasExists(expression) ? map(expression, variable -> variable, mapper) : expression;
  }

  /// Replaces each variable outside an [Exists], and each outermost [Exists].
  public static Expression map(
      Expression expression, UnaryOperator<Variable> names, Function<Exists, Expression> exists) {
    UnaryOperator<List<Expression>> all =
        operands -> operands.stream().map(operand -> map(operand, names, exists)).toList();
    return switch (expression) {
      case Operand operand -> map(operand, names);
      case Exists found -> exists.apply(found);
      case Call call -> new Call(call.function(), all.apply(call.arguments()));
      case And and -> new And(all.apply(and.operands()));
      case Or or -> new Or(all.apply(or.operands()));
      case Not not -> new Not(map(not.operand(), names, exists));
      case Bound bound -> new Bound(names.apply(bound.variable()));
      case SameTerm same -> new SameTerm(map(same.left(), names), map(same.right(), names));
      case Compare compare ->
          new Compare(
              compare.comparison(),
              map(compare.left(), names),
              map(compare.right(), names),
              compare.function());
      case TextTest test -> new TextTest(names.apply(test.variable()), test.place(), test.text());
    };
  }

  static Operand map(Operand operand, UnaryOperator<Variable> names) {
    return operand instanceof Variable variable ? names.apply(variable) : operand;
  }

  /// The expression as a plan shows it, with each constant written by `terms`.
  public static String describe(Expression expression, Function<Term, String> terms) {
    List<String> parts =
        operands(expression).stream().map(operand -> describe(operand, terms)).toList();
    return switch (expression) {
      case Variable variable -> variable.toString();
      case Constant constant -> terms.apply(constant.term());
      case Call call -> call.function().describe(parts);
      case And _ -> "(" + String.join(" && ", parts) + ")";
      case Or _ -> "(" + String.join(" || ", parts) + ")";
      case Not _ -> "!(" + parts.getFirst() + ")";
      case Bound _ -> "bound(" + parts.getFirst() + ")";
      case SameTerm _ -> "sameTerm(" + String.join(", ", parts) + ")";
      case Compare compare -> String.join(" " + compare.comparison().symbol() + " ", parts);
      case TextTest test -> describe(TextSearch.of(test, test.variable()), terms);
      case Exists _ -> "exists";
    };
  }

  /// The limits that a condition puts on expressions that read some variables.
  public static List<RangeBound> rangeBounds(Expression condition, Set<Variable> variables) {
    if (condition instanceof Expression.Compare compare) {
      return compare.function().rangeBounds(operands(compare), variables);
    }
    return condition instanceof Expression.Call call
        ? call.function().rangeBounds(call.arguments(), variables)
        : List.of();
  }

  /// The keys of a condition's two sides, if it is an equality that can be joined by hashing.
  public static Optional<JoinKeys> joinKeys(Expression condition) {
    if (condition instanceof Expression.Compare compare) {
      return compare.function().joinKeys(operands(compare));
    }
    return condition instanceof Expression.Call call
        ? call.function().joinKeys(call.arguments())
        : Optional.empty();
  }

  /// Whether another node of a cluster can evaluate it.
  public static boolean isPortable(Expression expression) {
    boolean own =
        switch (expression) {
          case Expression.Call call -> call.function().isPortable();
          case Expression.Compare compare -> compare.function().isPortable();
          default -> !(expression instanceof Exists);
        };
    return own && operands(expression).stream().allMatch(Expressions::isPortable);
  }

  /// Its calls, at any depth, that read a [ScalarFunction#property].
  public static List<Expression.Call> propertyReads(Expression expression) {
    List<Expression.Call> reads = new ArrayList<>();
    if (expression instanceof Expression.Call call && call.function().property().isPresent()) {
      reads.add(call);
    }
    operands(expression).forEach(operand -> reads.addAll(propertyReads(operand)));
    return reads;
  }
}
