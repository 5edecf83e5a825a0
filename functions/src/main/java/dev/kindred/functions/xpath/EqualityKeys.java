package dev.kindred.functions.xpath;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.TableFunction;
import dev.kindred.functions.value.Canonical;
import dev.kindred.functions.value.Datatype;
import dev.kindred.functions.value.Moment;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Span;
import dev.kindred.functions.value.Text;
import dev.kindred.functions.value.Truth;
import dev.kindred.functions.value.Value;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The keys by which one side of `=` is joined. Values that are equal share one, and so may others.
///
/// A number's key is its nearest float, since it may be compared as one. Rounding by way of a
/// double can give the next float instead, so one side of the join also tries the neighbours.
public record EqualityKeys(boolean triesNeighbours) implements TableFunction {
  @Override
  public void apply(@Nullable Term[] arguments, Evaluation evaluation, Table rows) {
    Term term = arguments[0];
    if (term == null) {
      return;
    }
    if (!(Value.of(term) instanceof Numeric number)) {
      rows.set(0, key(term));
      rows.emit();
      return;
    }
    float nearest = (float) number.toDouble();
    boolean doubtful = number.type() == Datatype.FLOAT || number.toFloat() != nearest;
    int reach = triesNeighbours && doubtful ? 1 : 0;
    // Adding zero makes the two zeros one.
    int bits = Float.floatToIntBits(nearest + 0f);
    long place = bits < 0 ? -(bits & Integer.MAX_VALUE) : bits;
    for (int step = -reach; step <= reach; step++) {
      rows.set(0, Term.Literal.integer(place + step));
      rows.emit();
    }
  }

  static Term key(Term term) {
    if (term instanceof Term.TripleTerm triple) {
      return new Term.TripleTerm(triple.subject(), triple.predicate(), Term.TRUE);
    }
    return switch (Value.of(term)) {
      case Moment moment -> secondsKey(moment.instant());
      case Span span -> secondsKey(Comparisons.sortingLength(span));
      case Truth truth -> truth.toLiteral();
      case Text text -> text.toLiteral();
      case null, default -> term;
    };
  }

  /// An integer where that is exact, since the engine needs no dictionary for those.
  private static Term secondsKey(BigDecimal seconds) {
    String digits = Canonical.digits(seconds);
    return Term.Literal.typed(
        digits, digits.indexOf('.') < 0 ? Vocabulary.XSD_INTEGER : Vocabulary.XSD_DECIMAL);
  }

  @Override
  public double expectedRows() {
    return 1;
  }

  @Override
  public boolean isTotal() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    return "key of " + arguments.getFirst();
  }
}
