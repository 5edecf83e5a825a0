package dev.kindred.engine.relational;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Scale;
import dev.kindred.algebra.Scale.Position;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.expression.ColumnEvaluator;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Reading;
import dev.kindred.functions.column.Type;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.Term;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/// Where the values of a variable or a constant lie on a scale, a batch at a time and on one
/// thread.
public final class Positions {
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> 10 * power).limit(Scalar.MOST_DIGITS + 1).toArray();

  private final Scale scale;
  private final @Nullable ColumnEvaluator reader;
  private @Nullable Column values;

  /// The id that was last placed by its term, and its position.
  private long lastId = Dictionary.NONE;

  private Position last;

  /// What is placed. A constant has no use for `slot`.
  public record Source(Operand operand, int slot, Scale scale) {}

  Positions(Worker worker, Source source) {
    this.scale = source.scale();
    this.reader =
        source.operand() instanceof Variable variable
            ? ColumnEvaluator.of(variable, Reading.VALUE, Map.of(variable, source.slot()), worker)
            : null;
    this.last =
        source.operand() instanceof Constant(Term term) ? scale.positionOf(term) : Position.NOWHERE;
  }

  void read(Batch batch) {
    values = reader == null ? null : reader.evaluate(batch);
  }

  /// The position in a row of the batch that was last read.
  Position at(int row) {
    Column column = values;
    if (column == null) {
      return last;
    }
    if (!column.isOdd(row) && column.type() == Type.DOUBLE) {
      return scale.positionOfNumber(Double.longBitsToDouble(column.values()[row]));
    }
    int digits = Math.max(0, column.details()[row]);
    if (!column.isOdd(row) && column.type().isExact() && digits < POWERS_OF_TEN.length) {
      return scale.positionOfNumber((double) column.values()[row] / POWERS_OF_TEN[digits]);
    }
    if (column.id(row) != lastId) {
      Term term = column.term(row);
      lastId = column.id(row);
      last = term == null ? Position.NOWHERE : scale.positionOf(term);
    }
    return last;
  }
}
