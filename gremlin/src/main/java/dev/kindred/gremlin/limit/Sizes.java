package dev.kindred.gremlin.limit;

import dev.kindred.propertygraph.value.StatementException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.function.LongConsumer;
import org.apache.tinkerpop.gremlin.process.traversal.Path;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.BulkSet;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.jspecify.annotations.Nullable;

/// The bytes of values as they are written out, in which a part counts as often as it occurs. A
/// list that holds another twice takes no more heap than that one, but twice as long to hash.
public final class Sizes {
  /// Arithmetic on one number cannot be interrupted, so a number's length is bounded instead.
  public static final int MAX_DIGITS = 10_000;

  static final int REFERENCE = 8;
  static final int OBJECT = 48;

  private static final int SAMPLES = 8;
  private static final int ALL = -1;

  private final int maxNesting;
  private final LongConsumer progress;
  private long counted;
  private int visits;

  /// @param progress hears now and then how far an exact count has come, and may throw
  Sizes(int maxNesting, LongConsumer progress) {
    this.maxNesting = maxNesting;
    this.progress = progress;
  }

  /// An estimate from a few parts of each collection.
  long estimate(@Nullable Object value) {
    return (long) Math.min(1e18, size(value, SAMPLES, 0));
  }

  long count(@Nullable Object value) {
    counted = 0;
    return (long) Math.min(1e18, size(value, ALL, 0));
  }

  /// The bytes of a value that has no parts.
  public static long ofScalar(@Nullable Object value) {
    return switch (value) {
      case String text -> OBJECT + 2L * text.length();
      case BigInteger number -> ofDigits(number.bitLength() * 3L / 10);
      case BigDecimal number ->
          ofDigits(number.unscaledValue().bitLength() * 3L / 10 + Math.abs((long) number.scale()));
      case Number _, Boolean _ -> OBJECT / 2;
      case byte[] bytes -> OBJECT + (long) bytes.length;
      case ByteBuffer bytes -> OBJECT + (long) bytes.capacity();
      case null, default -> OBJECT;
    };
  }

  public static long ofDigits(long digits) {
    if (digits > MAX_DIGITS) {
      throw StatementException.unsupported("A number of more than " + MAX_DIGITS + " digits");
    }
    return OBJECT + digits / 2;
  }

  public static String tooDeep(int maxNesting) {
    return "deeper than the limit of " + maxNesting + " levels (--max-nesting)";
  }

  private double size(@Nullable Object value, int samples, int depth) {
    if (depth > maxNesting) {
      throw StatementException.argument("A value's nesting is " + tooDeep(maxNesting));
    }
    if (samples == ALL) {
      counted += OBJECT / 2;
      if ((++visits & 0xFFF) == 0) {
        progress.accept(counted);
      }
    }
    return switch (value) {
      case Element _ -> OBJECT;
      case String _, Number _ -> ofScalar(value);
      case BulkSet<?> bag -> parts(bag.asBulk().entrySet(), true, samples, depth);
      case Collection<?> items -> parts(items, false, samples, depth);
      case Map<?, ?> map -> parts(map.entrySet(), false, samples, depth);
      case Path path -> parts(path.objects(), false, samples, depth);
      case Map.Entry<?, ?> entry ->
          size(entry.getKey(), share(samples, 2), depth)
              + size(entry.getValue(), share(samples, 2), depth)
              + OBJECT;
      case Property<?> property when property.isPresent() ->
          OBJECT + size(property.value(), samples, depth);
      case null, default -> ofScalar(value);
    };
  }

  private double parts(Collection<?> parts, boolean withBulks, int samples, int depth) {
    int taken = samples == ALL ? parts.size() : Math.min(parts.size(), samples);
    double sum = 0;
    Iterator<?> each = parts.iterator();
    for (int index = 0; index < taken; index++) {
      // A list's last items are its newest, and so the largest if it grows.
      Object part =
          parts instanceof List<?> list && parts instanceof RandomAccess
              ? list.get(list.size() - 1 - (int) ((long) index * list.size() / taken))
              : each.next();
      sum += REFERENCE + size(part, share(samples, taken), depth + 1);
      if (withBulks && part instanceof Map.Entry<?, ?> entry) {
        sum += REFERENCE * ((Number) entry.getValue()).doubleValue();
      }
    }
    return OBJECT + (taken == 0 ? 0 : sum * parts.size() / taken);
  }

  private static int share(int samples, int among) {
    return samples == ALL ? ALL : Math.max(1, samples / among);
  }
}
