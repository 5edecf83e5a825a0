package dev.kindred.sparql.inference.ontology;

import java.util.Arrays;

/// A growing list of pairs of numbers.
final class Pairs {
  /// Takes a pair.
  interface Visitor {
    void accept(long first, long second);
  }

  private long[] numbers = new long[8];
  private int size;

  void add(long first, long second) {
    if (2 * size == numbers.length) {
      numbers = Arrays.copyOf(numbers, 2 * numbers.length);
    }
    numbers[2 * size] = first;
    numbers[2 * size++ + 1] = second;
  }

  int size() {
    return size;
  }

  long first(int index) {
    return numbers[2 * index];
  }

  long second(int index) {
    return numbers[2 * index + 1];
  }

  void forEach(Visitor visitor) {
    for (int index = 0; index < size; index++) {
      visitor.accept(first(index), second(index));
    }
  }

  /// The numbers in either place, ascending and each once.
  long[] members() {
    long[] all = Arrays.copyOf(numbers, 2 * size);
    Arrays.sort(all);
    int count = 0;
    for (long number : all) {
      if (count == 0 || all[count - 1] != number) {
        all[count++] = number;
      }
    }
    return Arrays.copyOf(all, count);
  }
}
