package dev.kindred.sparql.inference;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;

/// Reads the lists of several stored predicates as one. A list that only the largest of them has is
/// read in place, and a predicate whose kinds a batch does not touch is not read at all.
final class MergingReader extends Neighbours {
  private static final int BUFFER_LIMIT = 1 << 16;

  private final InferredLists lists;
  private final Evaluation limits;
  private final StoredRelation[] parts;
  private final Neighbours[] readers;
  private final long[][] partStarts;
  private final long[][] partEnds;

  /// The parts after the first that have been located for this batch.
  private final int[] active;

  private long[] list = new long[InferredLists.LONG_LIST];
  private long[] spare = new long[InferredLists.LONG_LIST];
  private long[] next = new long[InferredLists.LONG_LIST];

  private MergingReader(
      InferredLists lists, Evaluation limits, StoredRelation[] parts, Neighbours[] readers) {
    super(readers[0]);
    this.lists = lists;
    this.limits = limits;
    this.parts = parts;
    this.readers = readers;
    this.partStarts = new long[parts.length][0];
    this.partEnds = new long[parts.length][0];
    this.active = new int[parts.length];
  }

  static Neighbours of(InferredLists lists, Evaluation limits) {
    StoredRelation[] parts = lists.merged().toArray(new StoredRelation[0]);
    Neighbours[] readers = new Neighbours[parts.length];
    Arrays.setAll(readers, part -> parts[part].edges().neighbours());
    return new MergingReader(lists, limits, parts, readers);
  }

  @Override
  public int locate(long[] vertices, int from, int to, long[] starts, long[] ends) {
    clearBuffer();
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    for (int row = from; row < to; row++) {
      least = Math.min(least, vertices[row]);
      most = Math.max(most, vertices[row]);
    }
    int end = readers[0].locate(vertices, from, to, starts, ends);
    int others = 0;
    for (int part = 1; part < parts.length; part++) {
      if (parts[part].near().sizeWithin(least, most + 1) > 0) {
        if (partStarts[part].length < to) {
          partStarts[part] = new long[starts.length];
          partEnds[part] = new long[starts.length];
        }
        end = readers[part].locate(vertices, from, end, partStarts[part], partEnds[part]);
        active[others++] = part;
      }
    }
    long written = 0;
    for (int row = from; row < end; row++) {
      long elsewhere = 0;
      for (int other = 0; other < others; other++) {
        elsewhere += partEnds[active[other]][row] - partStarts[active[other]][row];
      }
      if (elsewhere == 0 && isMapped(starts[row])) {
        continue;
      }
      if (row > from && vertices[row - 1] == vertices[row]) {
        starts[row] = starts[row - 1];
        ends[row] = ends[row - 1];
      } else if (written >= BUFFER_LIMIT) {
        return row;
      } else {
        written += build(vertices[row], row, others, elsewhere, starts, ends);
      }
    }
    return end;
  }

  /// Puts a row's merged list in place of its first part's, and returns how many ids it wrote.
  private int build(long vertex, int row, int others, long elsewhere, long[] starts, long[] ends) {
    int size = (int) (ends[row] - starts[row]);
    int most = Math.toIntExact(size + elsewhere);
    long[][] kept = most < InferredLists.LONG_LIST ? null : lists.written(vertex);
    if (kept != null) {
      starts[row] = attach(kept[0], kept[1]);
      ends[row] = starts[row] + kept[0].length;
      return 0;
    }
    if (most > list.length) {
      limits.checkRoom(4L * most * Long.BYTES);
      list = new long[most];
      spare = new long[most];
      next = new long[most];
    }
    if (size > 0) {
      readers[0].copy(starts[row], list, 0, size);
    }
    for (int other = 0; other < others; other++) {
      int part = active[other];
      int length = (int) (partEnds[part][row] - partStarts[part][row]);
      if (length > 0) {
        readers[part].copy(partStarts[part][row], next, 0, length);
        long[] before = list;
        size = merge(before, size, next, length, spare, most);
        list = spare;
        spare = before;
      }
    }
    if (most < InferredLists.LONG_LIST) {
      starts[row] = bufferEnd();
      for (int index = 0; index < size; index++) {
        append(list[index], Dictionary.NONE);
      }
    } else {
      long[][] whole = {Arrays.copyOf(list, size), new long[0]};
      lists.keep(vertex, whole);
      starts[row] = attach(whole[0], whole[1]);
    }
    ends[row] = starts[row] + size;
    return size;
  }

  /// Writes the first ids of two ascending lists, once each and at most `limit`, and returns how
  /// many.
  static int merge(long[] left, int leftSize, long[] right, int rightSize, long[] into, int limit) {
    int size = 0;
    for (int one = 0, other = 0; size < limit && (one < leftSize || other < rightSize); size++) {
      long first = one < leftSize ? left[one] : Long.MAX_VALUE;
      long second = other < rightSize ? right[other] : Long.MAX_VALUE;
      into[size] = Math.min(first, second);
      one += first <= second ? 1 : 0;
      other += second <= first ? 1 : 0;
    }
    return size;
  }
}
