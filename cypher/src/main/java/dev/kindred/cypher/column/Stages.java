package dev.kindred.cypher.column;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Definition;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.functions.kernel.Arithmetic;
import dev.kindred.functions.kernel.Casing;
import dev.kindred.functions.kernel.Comparing;
import dev.kindred.functions.kernel.Kernel;
import dev.kindred.functions.kernel.Rounding;
import dev.kindred.functions.kernel.Searching;
import dev.kindred.functions.kernel.Strings;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/// Chooses the stages for a resolved expression. It gives suppliers, as each thread needs its own
/// stages, and null where some part has none.
final class Stages {
  /// Each stage holds a column, and runs for every row.
  private static final int MOST_STAGES = 500;

  private final List<Variable> variables;
  private int count;
  private boolean readsText;

  Stages(List<Variable> variables) {
    this.variables = variables;
  }

  /// Whether any stage so far goes through the bytes of a string.
  boolean readsText() {
    return readsText;
  }

  /// Whether UTF-8 can hold it, which half a surrogate pair prevents.
  static boolean isWellFormed(String text) {
    return text.codePoints().noneMatch(each -> Character.getType(each) == Character.SURROGATE);
  }

  @Nullable Supplier<Stage> of(Expr expression) {
    if (++count > MOST_STAGES) {
      return null;
    }
    return switch (expression) {
      case Expr.Slot(Variable variable) -> {
        int place = variables.indexOf(variable);
        yield () -> new Stage.Argument(place);
      }
      case Expr.Literal(Value value) ->
          isScalar(value) ? () -> new Operations.Literal(value) : null;
      case Expr.Operation(Operator operator, List<Expr> operands) -> operation(operator, operands);
      case Expr.Call(String function, List<Expr> arguments) -> call(function, arguments);
      default -> null;
    };
  }

  private static boolean isScalar(Value value) {
    return switch (value) {
      case Value.Null _, Value.Truth _, Value.Numeric _, Value.Moment _ -> true;
      case Value.Text(String text) -> isWellFormed(text);
      default -> false;
    };
  }

  private @Nullable Supplier<Stage> operation(Operator operator, List<Expr> operands) {
    return switch (operator) {
      case AND, OR -> over(operands, each -> new Choices.Logic(operator == Operator.OR, each));
      case NOT -> strict(Scalars::not, operands);
      case XOR -> strict(Scalars::xor, operands);
      case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL ->
          strict(new Comparing(operator.comparison()), operands);
      case IS_NULL -> over(operands, Choices.IsNull::new);
      case IN -> in(operands.getFirst(), operands.getLast());
      case STARTS_WITH -> strict(Searching.STARTS, operands);
      case ENDS_WITH -> strict(Searching.ENDS, operands);
      case CONTAINS -> strict(Searching.CONTAINS, operands);
      case MATCHES -> matches(operands.getFirst(), operands.getLast());
      case ADD -> over(operands, each -> new Operations.Strict(new Texts.Plus(), each));
      case SUBTRACT -> strict(Arithmetic.SUBTRACT, operands);
      case MULTIPLY -> strict(Arithmetic.MULTIPLY, operands);
      case DIVIDE -> strict(Scalars.DIVIDE, operands);
      case MODULO -> strict(Scalars.MODULO, operands);
      case POWER -> strict(Scalars.POWER, operands);
      case NEGATE -> strict(Rounding.NEGATE, operands);
      case CONCATENATE -> strict(Strings.CONCATENATE, operands);
      case CASE -> over(operands, Choices.Case::new);
      case SWITCH -> over(asConditions(operands), Choices.Case::new);
      case GROUP_KEY -> strict(Scalars::groupKey, operands);
      default -> null;
    };
  }

  private static List<Expr> asConditions(List<Expr> operands) {
    List<Expr> cases = new ArrayList<>(operands.subList(1, operands.size()));
    for (int place = 0; place + 1 < cases.size(); place += 2) {
      cases.set(place, Operator.EQUAL.of(operands.getFirst(), cases.get(place)));
    }
    return cases;
  }

  private @Nullable Supplier<Stage> in(Expr subject, Expr list) {
    if (!(list instanceof Expr.Literal(Value.Items(List<Value> elements))) || elements.isEmpty()) {
      return null;
    }
    Membership membership = new Membership(elements);
    return elements.stream().anyMatch(Value::isNull)
        ? over(List.of(subject), each -> new Operations.InWithNull(membership, each[0]))
        : strict(membership, List.of(subject));
  }

  private @Nullable Supplier<Stage> matches(Expr subject, Expr pattern) {
    if (!(pattern instanceof Expr.Literal(Value.Text(String text)))) {
      return null;
    }
    try {
      Pattern compiled = Pattern.compile(text);
      readsText = true;
      return over(
          List.of(subject), each -> new Operations.Strict(new Texts.Matches(compiled), each));
    } catch (PatternSyntaxException _) {
      // The row evaluator reports it, if any row needs it.
      return null;
    }
  }

  private @Nullable Supplier<Stage> call(String function, List<Expr> arguments) {
    return switch (function) {
      case "coalesce" -> over(arguments, Choices.Coalesce::new);
      case "abs" -> strict(Rounding.ABS, arguments);
      case "round" -> arguments.size() == 1 ? strict(Scalars.ROUND, arguments) : null;
      case "tointeger" -> strict(Scalars::toInteger, arguments);
      case "tofloat" -> strict(Scalars.toFloat(), arguments);
      case "tostring" -> strict(Kernel.onText(Texts::toText), arguments);
      case "size" -> strict(Strings.LENGTH, arguments);
      case "tolower" -> strict(Casing.LOWER, arguments);
      case "toupper" -> strict(Casing.UPPER, arguments);
      case "substring" -> substring(arguments);
      case "left" ->
          substring(
              List.of(
                  arguments.getFirst(), new Expr.Literal(new Value.Whole(0)), arguments.getLast()));
      default ->
          Functions.named(function).body() instanceof Definition.OnFloat body
              ? strict(Scalars.onFloat(body.function()), arguments)
              : null;
    };
  }

  private @Nullable Supplier<Stage> substring(List<Expr> arguments) {
    readsText = true;
    return over(arguments, each -> new Operations.Strict(Texts::substring, each));
  }

  /// @param kernel one that keeps no state
  private @Nullable Supplier<Stage> strict(Kernel kernel, List<Expr> operands) {
    readsText |= kernel.readsText();
    return over(operands, each -> new Operations.Strict(kernel, each));
  }

  private @Nullable Supplier<Stage> over(List<Expr> operands, Function<Stage[], Stage> stage) {
    List<Supplier<Stage>> below = new ArrayList<>();
    for (Expr operand : operands) {
      Supplier<Stage> supplier = of(operand);
      if (supplier == null) {
        return null;
      }
      below.add(supplier);
    }
    return () -> stage.apply(below.stream().map(Supplier::get).toArray(Stage[]::new));
  }
}
