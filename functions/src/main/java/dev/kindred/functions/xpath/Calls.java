package dev.kindred.functions.xpath;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expression.Comparison;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.store.term.Term;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Builds calls. Where a call is the same in every row and run, it gives the value. Where the
/// engine has an exact form that it answers from ids, it gives that form.
public final class Calls {
  /// A call on longer constants is left to the query, which can be cancelled and counts its memory.
  private static final int MOST_FOLDED_CHARACTERS = 1000;

  private Calls() {}

  public static Expression of(Builtin function, Expression... arguments) {
    return of(function, List.of(arguments));
  }

  public static Expression of(Builtin function, List<Expression> arguments) {
    Term value = fold(function, arguments);
    if (value != null) {
      return new Constant(value);
    }
    if (arguments.size() == 2
        && arguments.getFirst() instanceof Operand left
        && arguments.getLast() instanceof Operand right) {
      Comparison comparison = function.comparison();
      if (comparison != null) {
        return Builtin.compare(comparison, left, right);
      }
      if (function == Builtin.SAME_TERM) {
        return new Expression.SameTerm(left, right);
      }
      Expression.Place place = place(function);
      if (place != null
          && left instanceof Variable variable
          && right instanceof Constant(Term.Literal text)
          && text.isString()) {
        return new Expression.TextTest(variable, place, text.lexicalForm());
      }
    }
    return new Expression.Call(function, List.copyOf(arguments));
  }

  /// A value as a condition: its effective boolean value, unless it is a truth value already.
  public static Expression condition(Expression value) {
    boolean truth =
        value instanceof Expression.Call(ScalarFunction function, List<Expression> _)
            ? function instanceof AnyEqual
                || function instanceof OneOf
                || (function instanceof Builtin builtin && builtin.givesTruth())
            : !(value instanceof Operand);
    return truth ? value : of(Builtin.EFFECTIVE_BOOLEAN, value);
  }

  private static Expression.@Nullable Place place(Builtin function) {
    return switch (function) {
      case STRSTARTS -> Expression.Place.START;
      case CONTAINS -> Expression.Place.ANYWHERE;
      case STRENDS -> Expression.Place.END;
      default -> null;
    };
  }

  private static @Nullable Term fold(Builtin function, List<Expression> arguments) {
    @Nullable Term[] terms = new Term[arguments.size()];
    long characters = 0;
    for (int index = 0; index < terms.length; index++) {
      if (!(arguments.get(index) instanceof Constant(Term term))) {
        return null;
      }
      terms[index] = term;
      characters += term.toString().length();
    }
    return terms.length == 0 || characters > MOST_FOLDED_CHARACTERS
        ? null
        : function.apply(terms, new BeforeRunning());
  }

  /// There is no query yet, and the work is too small to watch.
  private record BeforeRunning() implements Evaluation {
    @Override
    public void checkCancelled() {}

    @Override
    public Instant now() {
      throw new IllegalStateException("A function without arguments is never folded");
    }

    @Override
    public void charge(long bytes) {}

    @Override
    public void checkRoom(long bytes) {}
  }
}
