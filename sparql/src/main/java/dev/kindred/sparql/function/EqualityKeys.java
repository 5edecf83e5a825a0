package dev.kindred.sparql.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.TableFunction;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.term.Term;
import java.util.List;
import org.apache.jena.sparql.expr.NodeValue;
import org.jspecify.annotations.Nullable;

/// The keys by which one side of `=` is joined. Values that are equal share one, and so may others.
///
/// A number's key is its nearest float, since it may be compared as one. Rounding by way of a
/// double can give the next float instead, so one side of the join also tries the neighbours.
///
/// @param value computes the value from the arguments, or is null if it is the one argument
record EqualityKeys(@Nullable ScalarFunction value, boolean triesNeighbours)
    implements TableFunction {
  @Override
  public void apply(@Nullable Term[] arguments, Evaluation evaluation, Table rows) {
    Term term = value == null ? arguments[0] : value.apply(arguments, evaluation);
    if (term == null) {
      return;
    }
    NodeValue read =
        term instanceof Term.Literal literal && !literal.isString()
            ? NodeValue.makeNode(JenaTerms.toNode(term))
            : null;
    if (read == null || !read.isNumber()) {
      rows.set(0, key(term, read));
      rows.emit();
      return;
    }
    float nearest = (float) read.getDouble();
    boolean doubtful = read.isDecimal() ? read.getFloat() != nearest : read.isFloat();
    int reach = triesNeighbours && doubtful ? 1 : 0;
    // Adding zero makes the two zeros one.
    int bits = Float.floatToIntBits(nearest + 0f);
    long place = bits < 0 ? -(bits & Integer.MAX_VALUE) : bits;
    for (int step = -reach; step <= reach; step++) {
      rows.set(0, Term.Literal.integer(place + step));
      rows.emit();
    }
  }

  /// Times, durations and the like have too many spellings, and all share one key.
  private static Term key(Term term, @Nullable NodeValue read) {
    if (read != null && (read.isString() || read.isLangString())) {
      return Term.Literal.string(read.getString());
    }
    return read == null && !(term instanceof Term.TripleTerm) ? term : Term.TRUE;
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
    return "key of " + (value == null ? arguments.getFirst() : value.describe(arguments));
  }
}
