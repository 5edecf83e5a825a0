package dev.kindred.text;

import dev.kindred.algebra.Evaluation;
import java.util.Arrays;
import java.util.List;

/// The literals that match a search, best first. Each is put in order and checked against the
/// snapshot only when it is asked for. For one thread.
public final class Hits {
  private final List<Matches.Part> parts;
  private final Evaluation limits;

  /// A heap with the greatest first: a score's bits, and below them the complement of a number that
  /// counts through the documents of all the parts.
  private long[] heap = new long[16];

  private int size;
  private boolean isOrdered;
  private long predicate;
  private long literal;
  private float score;

  Hits(List<Matches.Part> parts, Evaluation limits) {
    this.parts = parts;
    this.limits = limits;
  }

  void add(int number, float found) {
    if (size == heap.length) {
      limits.checkRoom(3L * Long.BYTES * size);
      heap = Arrays.copyOf(heap, 2 * size);
    }
    heap[size++] =
        (long) Float.floatToIntBits(found) << Integer.SIZE | Integer.toUnsignedLong(~number);
  }

  /// Moves to the next hit, if there is one.
  public boolean next() {
    if (!isOrdered) {
      for (int place = size / 2 - 1; place >= 0; place--) {
        sink(place);
      }
      isOrdered = true;
    }
    while (size > 0) {
      if (size % 1024 == 0) {
        limits.checkCancelled();
      }
      long best = heap[0];
      heap[0] = heap[--size];
      sink(0);
      int document = ~(int) best;
      int place = 0;
      while (document >= parts.get(place).size()) {
        document -= parts.get(place++).size();
      }
      Matches.Part part = parts.get(place);
      predicate = part.predicate();
      literal = part.corpus().literal(document);
      score = Float.intBitsToFloat((int) (best >>> Integer.SIZE));
      if (part.has(literal)) {
        return true;
      }
    }
    return false;
  }

  public long predicate() {
    return predicate;
  }

  public long literal() {
    return literal;
  }

  public float score() {
    return score;
  }

  private void sink(int from) {
    long moved = heap[from];
    int place = from;
    while (place < size / 2) {
      int child = 2 * place + 1;
      if (child + 1 < size && heap[child + 1] > heap[child]) {
        child++;
      }
      if (heap[child] <= moved) {
        break;
      }
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = moved;
  }
}
