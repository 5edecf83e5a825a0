package dev.kindred.engine.subgraph;

/// Arithmetic on counts that stops at [#TOO_MANY], since a later factor may yet be zero.
final class Tally {
  static final long TOO_MANY = Long.MAX_VALUE;

  private Tally() {}

  static long add(long first, long second) {
    long sum = first + second;
    return sum < 0 ? TOO_MANY : sum;
  }

  static long multiply(long first, long second) {
    long product = first * second;
    return product < 0 || Math.multiplyHigh(first, second) != 0 ? TOO_MANY : product;
  }
}
