package dev.kindred.engine.batch;

import dev.kindred.store.KindredException;

/// Arithmetic on counts of rows, which fails rather than overflow.
public final class Weights {
  private Weights() {}

  public static long add(long first, long second) {
    long sum = first + second;
    if (sum < 0) {
      throw tooMany();
    }
    return sum;
  }

  public static long multiply(long first, long second) {
    long product = first * second;
    if (product < 0 || ((first | second) >>> 31 != 0 && Math.multiplyHigh(first, second) != 0)) {
      throw tooMany();
    }
    return product;
  }

  public static KindredException tooMany() {
    return new KindredException("The query has more than 2^63 rows, which is too many to count");
  }
}
