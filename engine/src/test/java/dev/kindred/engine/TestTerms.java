package dev.kindred.engine;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.TermOrder;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.Comparator;
import java.util.List;

/// The order and the comparisons of a small language with IRIs, strings and integers.
final class TestTerms {
  static final Comparator<Term> ORDER =
      Comparator.comparingInt(TestTerms::category)
          .thenComparingLong(term -> category(term) == 1 ? Long.parseLong(text(term)) : 0)
          .thenComparing(TestTerms::text);

  static final TermOrder TERM_ORDER = Key::new;

  private record Key(Term term) implements TermOrder.Key {
    @Override
    public int compareTo(TermOrder.Key other) {
      return ORDER.compare(term, ((Key) other).term);
    }
  }

  private record Comparing(Expression.Comparison comparison) implements ScalarFunction {
    @Override
    public Term apply(Term[] arguments, Evaluation evaluation) {
      if (arguments[0] == null || arguments[1] == null) {
        return null;
      }
      int order = ORDER.compare(arguments[0], arguments[1]);
      boolean ordered =
          category(arguments[0]) == category(arguments[1]) && category(arguments[0]) > 0;
      return switch (comparison) {
        case EQUAL -> truth(order == 0);
        case NOT_EQUAL -> truth(order != 0);
        case LESS -> ordered ? truth(order < 0) : null;
        case LESS_OR_EQUAL -> ordered ? truth(order <= 0) : null;
        case GREATER -> ordered ? truth(order > 0) : null;
        case GREATER_OR_EQUAL -> ordered ? truth(order >= 0) : null;
      };
    }

    @Override
    public boolean isDeterministic() {
      return true;
    }

    @Override
    public String describe(List<String> arguments) {
      return String.join(comparison.symbol(), arguments);
    }
  }

  private TestTerms() {}

  static Expression compare(Expression.Comparison comparison, Operand left, Operand right) {
    return new Expression.Compare(comparison, left, right, new Comparing(comparison));
  }

  private static Term truth(boolean value) {
    return value ? Term.TRUE : Term.FALSE;
  }

  private static int category(Term term) {
    if (term instanceof Term.Literal literal) {
      return literal.isString() ? 2 : literal.datatype().equals(Vocabulary.XSD_INTEGER) ? 1 : 3;
    }
    return 0;
  }

  private static String text(Term term) {
    return term instanceof Term.Literal literal ? literal.lexicalForm() : ((Term.Iri) term).value();
  }
}
