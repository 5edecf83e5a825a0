package dev.kindred.sparql.function;

import dev.kindred.algebra.Aggregation;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.term.Term;
import java.util.Objects;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.nodevalue.XSDFuncOp;
import org.jspecify.annotations.Nullable;

/// SUM, AVG and GROUP_CONCAT.
public final class Accumulators {
  private Accumulators() {}

  public static Aggregation.Aggregator sum() {
    return new Aggregation.Sum(false, _ -> new Total(false));
  }

  public static Aggregation.Aggregator average() {
    return new Aggregation.Sum(true, _ -> new Total(true));
  }

  /// GROUP_CONCAT with a separator, or with a space if that is null.
  public static Aggregation.Aggregator concatenation(@Nullable String separator) {
    return new Aggregation.Concatenation(Objects.requireNonNullElse(separator, " "));
  }

  private static final class Total implements Aggregation.Accumulator {
    private final boolean averages;
    private NodeValue total = NodeValue.nvZERO;
    private long count;
    private boolean failed;

    Total(boolean averages) {
      this.averages = averages;
    }

    @Override
    public void add(Term term, long times) {
      NodeValue value = NodeValue.makeNode(JenaTerms.toNode(term));
      failed |= !value.isNumber();
      if (!failed) {
        include(
            times == 1 ? value : XSDFuncOp.numMultiply(value, NodeValue.makeInteger(times)), times);
      }
    }

    private void include(NodeValue subtotal, long values) {
      total = XSDFuncOp.numAdd(total, subtotal);
      count += values;
    }

    @Override
    public void merge(Aggregation.Accumulator other) {
      Total partial = (Total) other;
      failed |= partial.failed;
      include(partial.total, partial.count);
    }

    @Override
    public @Nullable Term result() {
      NodeValue value =
          averages && count > 0 ? XSDFuncOp.numDivide(total, NodeValue.makeInteger(count)) : total;
      return failed ? null : JenaTerms.toTerm(value.asNode());
    }
  }
}
