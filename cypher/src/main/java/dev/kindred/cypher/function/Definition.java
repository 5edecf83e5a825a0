package dev.kindred.cypher.function;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Bytes;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Numeric;
import dev.kindred.propertygraph.value.Value.Real;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/// A scalar function.
///
/// @param fewest how many arguments it needs
/// @param repeats whether its last parameter may be given many times
/// @param isStrict whether it gives null where any argument is null, and so never sees one
public record Definition(
    Functions.Listing listing,
    List<List<Type>> parameters,
    int fewest,
    boolean repeats,
    Type result,
    boolean isStrict,
    Body body) {
  /// What a function does.
  public interface Body {
    Value apply(List<Value> arguments, Evaluator context);
  }

  /// The body of a function that takes a number as a float, and gives a float.
  public record OnFloat(DoubleUnaryOperator function) implements Body {
    @Override
    public Value apply(List<Value> arguments, Evaluator context) {
      return new Real(function.applyAsDouble(((Numeric) arguments.getFirst()).toDouble()));
    }
  }

  /// Throws unless arguments of some types may fit.
  public void check(List<Type> arguments) {
    if (arguments.size() < fewest || (!repeats && arguments.size() > parameters.size())) {
      throw StatementException.syntax(
          listing.name()
              + "() cannot take "
              + arguments.size()
              + (arguments.size() == 1 ? " argument" : " arguments"));
    }
    for (int place = 0; place < arguments.size(); place++) {
      check(place, arguments.get(place));
    }
  }

  private void check(int place, Type given) {
    List<Type> taken = parameters.get(Math.min(place, parameters.size() - 1));
    if (given != Type.ANY
        && given != Type.NULL
        && !taken.contains(given == Type.BYTES ? Type.LIST : given)
        && !taken.contains(Type.ANY)) {
      throw StatementException.mismatch(listing.name() + "()", given);
    }
  }

  Value apply(List<Value> arguments, Evaluator context) {
    if (isStrict && arguments.contains(Null.NULL)) {
      return Null.NULL;
    }
    boolean hasBytes = false;
    for (int place = 0; place < arguments.size(); place++) {
      check(place, arguments.get(place).type());
      hasBytes |= arguments.get(place) instanceof Bytes;
    }
    return body.apply(
        hasBytes && isStrict ? arguments.stream().map(Operators::listed).toList() : arguments,
        context);
  }
}
