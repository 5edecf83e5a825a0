package dev.kindred.algebra;

import dev.kindred.store.term.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Looks for its second argument in its first, as an [Expression.TextTest] does in a variable.
public record TextSearch(Expression.Place place) implements ScalarFunction {
  /// A test, on any expression in place of its variable.
  public static Expression.Call of(Expression.TextTest test, Expression text) {
    return new Expression.Call(
        new TextSearch(test.place()),
        List.of(text, new Constant(Term.Literal.string(test.text()))));
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    if (!(arguments[0] instanceof Term.Literal text && arguments[1] instanceof Term.Literal part)
        || (!text.isString() && text.language().isEmpty())) {
      return null;
    }
    boolean found =
        switch (place) {
          case START -> text.lexicalForm().startsWith(part.lexicalForm());
          case ANYWHERE -> text.lexicalForm().contains(part.lexicalForm());
          case END -> text.lexicalForm().endsWith(part.lexicalForm());
        };
    return found ? Term.TRUE : Term.FALSE;
  }

  @Override
  public boolean mayThrow() {
    return false;
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    String words =
        switch (place) {
          case START -> " starts with ";
          case ANYWHERE -> " contains ";
          case END -> " ends with ";
        };
    return String.join(words, arguments);
  }

  @Override
  public boolean isPortable() {
    return true;
  }
}
