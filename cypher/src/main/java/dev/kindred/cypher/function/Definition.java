package dev.kindred.cypher.function;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/// A scalar function. Unless it takes anything, it gives null where its first argument is null.
///
/// @param takes the types of its first argument, or none for any
public record Definition(
    String name, int fewest, int most, Type result, List<Type> takes, Body body) {
  /// What a function does.
  public interface Body {
    Value apply(List<Value> arguments, Evaluator context);
  }

  /// The body of a function that takes a number as a float, and gives a float.
  public record OnFloat(DoubleUnaryOperator function) implements Body {
    @Override
    public Value apply(List<Value> arguments, Evaluator context) {
      return new Value.Real(
          function.applyAsDouble(((Value.Numeric) arguments.getFirst()).toDouble()));
    }
  }

  /// Throws unless arguments of some types may fit.
  public void check(List<Type> arguments) {
    if (arguments.size() < fewest || arguments.size() > most) {
      throw StatementException.syntax(
          name
              + "() cannot take "
              + arguments.size()
              + (arguments.size() == 1 ? " argument" : " arguments"));
    }
    if (!takes.isEmpty()) {
      arguments.getFirst().require(name + "()", takes.toArray(Type[]::new));
    }
  }

  Value apply(List<Value> arguments, Evaluator context) {
    if (takes.isEmpty() || takes.contains(arguments.getFirst().type())) {
      return body.apply(arguments, context);
    }
    if (arguments.getFirst().isNull()) {
      return Value.Null.NULL;
    }
    throw StatementException.mismatch(name + "()", arguments.getFirst().type());
  }
}
