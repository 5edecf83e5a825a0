package dev.kindred.cypher.function;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Whole;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/// The integers of a call of `range()`, which are made as they are read.
record Range(long first, long step, long size) {
  static Range of(List<Value> arguments) {
    long[] bounds =
        arguments.stream().mapToLong(each -> each.as(Whole.class, "range()").value()).toArray();
    long step = bounds.length > 2 ? bounds[2] : 1;
    if (step == 0) {
      throw StatementException.argument("The step of range() cannot be 0");
    }
    BigInteger span = BigInteger.valueOf(bounds[1]).subtract(BigInteger.valueOf(bounds[0]));
    BigInteger size =
        span.signum() == -Long.signum(step)
            ? BigInteger.ZERO
            : span.divide(BigInteger.valueOf(step)).add(BigInteger.ONE);
    return new Range(bounds[0], step, size.min(BigInteger.valueOf(Long.MAX_VALUE)).longValue());
  }

  Stream<Value> numbers() {
    return LongStream.range(0, size).mapToObj(index -> new Whole(first + index * step));
  }
}
