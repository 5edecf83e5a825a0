package dev.kindred.sparql.function;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Evaluation;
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
    return new Aggregation.Sum(_ -> new Total(false));
  }

  public static Aggregation.Aggregator average() {
    return new Aggregation.Custom("avg", _ -> new Total(true));
  }

  /// GROUP_CONCAT with a separator, or with a space if that is null.
  public static Aggregation.Aggregator concatenation(@Nullable String separator) {
    return new Aggregation.Custom(
        "group_concat",
        evaluation -> new Concatenation(Objects.requireNonNullElse(separator, " "), evaluation));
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

  private static final class Concatenation implements Aggregation.Accumulator {
    private final String separator;
    private final Evaluation evaluation;
    private final StringBuilder text = new StringBuilder();
    private boolean started;
    private boolean failed;

    Concatenation(String separator, Evaluation evaluation) {
      this.separator = separator;
      this.evaluation = evaluation;
    }

    @Override
    public void add(Term term, long times) {
      switch (term) {
        case Term.Iri(String iri) -> append(iri, times);
        case Term.Literal literal -> append(literal.lexicalForm(), times);
        case Term.BlankNode _, Term.TripleTerm _ -> failed = true;
      }
    }

    private void append(CharSequence value, long times) {
      evaluation.charge((long) (4.0 * times * (1 + value.length() + separator.length())));
      for (long repeat = 0; repeat < times; repeat++) {
        text.append(started ? separator : "").append(value);
        started = true;
      }
    }

    @Override
    public void merge(Aggregation.Accumulator other) {
      Concatenation partial = (Concatenation) other;
      failed |= partial.failed;
      append(partial.text, partial.started ? 1 : 0);
    }

    @Override
    public @Nullable Term result() {
      return failed ? null : Term.Literal.string(text.toString());
    }
  }
}
