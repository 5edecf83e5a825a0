package dev.kindred.store.load;

import dev.kindred.store.KindredException;
import dev.kindred.store.term.TermBuffer;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/// Holds triples of provisional numbers outside the heap, repeats included, each with some further
/// numbers. It gives them back with equal triples together, in the order in which those came.
///
/// A *row* is a subject, a predicate, an object, the count of further numbers, and those numbers.
/// Rows are dealt to buckets by their subjects, so that each bucket is sorted alone and in cache.
public final class TripleBag {
  public static final int SUBJECT = 0;
  public static final int PREDICATE = 1;
  public static final int OBJECT = 2;
  public static final int COUNT = 3;

  /// Where a row's further numbers start.
  public static final int FURTHER = 4;

  private static final int BUCKETS = 256;

  /// Subjects whose numbers differ only in these low bits share a bucket, since their terms are
  /// neighbours in memory.
  private static final int NEIGHBOUR_BITS = 6;

  /// A row's *place* is its page in the bucket, and an offset of this many bits.
  private static final int OFFSET_BITS = 16;

  /// The rows whose terms are fetched together, so that the processor overlaps the cache misses.
  private static final int BATCH = 64;

  private final Scratch scratch;
  private final TermLog log;
  private final TermTable table;
  private final long sortBytes;
  private final Bucket[] buckets = new Bucket[BUCKETS];

  /// Takes rows on one thread.
  public interface Visitor {
    /// Takes one row, in an array that is reused.
    ///
    /// @param repeat how many rows of the same triple came before this one
    /// @param count how many rows that triple has
    void visit(int[] row, int repeat, int count, Terms terms);
  }

  /// Spells out terms that were numbered before the visits began.
  public interface Terms {
    void read(int number, TermBuffer into);
  }

  private final class Bucket {
    final List<Ints> pages = new ArrayList<>();
    Ints page = new Ints(MemorySegment.NULL);
    int used;
    int rows;

    void add(int[] numbers, int length) {
      if (used + length > page.size()) {
        turnPage(length);
      }
      for (int index = 0; index < length; index++) {
        page.set(used++, numbers[index]);
      }
      rows++;
    }

    private void turnPage(int length) {
      if (pages.size() == 1 << (Integer.SIZE - 1 - OFFSET_BITS)) {
        throw new KindredException("One load cannot take so many triples of one subject");
      }
      if (used < page.size()) {
        // No subject is negative, so this ends the page.
        page.set(used, -1);
      }
      int usual = Math.clamp(4 * page.size(), 1 << 6, 1 << OFFSET_BITS);
      page = Ints.allocate(scratch, Math.max(usual, length));
      pages.add(page);
      used = 0;
    }

    Ints pageOf(int place) {
      return pages.get(place >>> OFFSET_BITS);
    }
  }

  TripleBag(Scratch scratch, TermLog log, TermTable table, long sortBytes) {
    this.scratch = scratch;
    this.log = log;
    this.table = table;
    this.sortBytes = sortBytes;
    Arrays.setAll(buckets, _ -> new Bucket());
  }

  /// Adds a copy of a row. Only one thread at a time may.
  public void add(int[] numbers) {
    buckets[numbers[SUBJECT] >>> NEIGHBOUR_BITS & (BUCKETS - 1)].add(
        numbers, FURTHER + numbers[COUNT]);
  }

  /// Visits all the rows. Each thread makes a visitor of its own.
  public void forEach(int threads, Supplier<Visitor> visitors) {
    int[] tasks = Workers.largestFirst(BUCKETS, bucket -> buckets[bucket].rows);
    int mostRows = buckets[tasks[0]].rows;
    if (mostRows > 0) {
      Longs addresses = log.addresses(table.size());
      Workers.run(
          threads,
          BUCKETS,
          () -> {
            Reader reader = new Reader(mostRows, sortBytes / threads, addresses, visitors.get());
            return task -> reader.read(buckets[tasks[task]]);
          });
    }
  }

  /// Sorts and visits buckets, on one thread.
  private final class Reader implements Terms {
    private final Longs keys;
    private final Ints places;
    private final Sorter sorter;
    private final Longs addresses;
    private final Visitor visitor;
    private final long[] upcoming = new long[BATCH];
    private int[] row = new int[FURTHER];
    private boolean readsTerms;

    Reader(int mostRows, long sortBytes, Longs addresses, Visitor visitor) {
      this.keys = Longs.allocate(scratch, mostRows);
      this.places = Ints.allocate(scratch, mostRows);
      this.sorter = new Sorter(sortBytes);
      this.addresses = addresses;
      this.visitor = visitor;
    }

    @Override
    public void read(int number, TermBuffer into) {
      readsTerms = true;
      log.read(addresses.get(number), into);
    }

    void read(Bucket bucket) {
      listPairs(bucket);
      sorter.sort(keys, places, 0, bucket.rows);
      long fetched = 0;
      for (long from = 0, to; from < bucket.rows; from = to) {
        if (from >= fetched && readsTerms) {
          fetched = prefetchObjects(from, bucket.rows);
        }
        to = keys.runEnd(from, bucket.rows);
        if (to - from == 1) {
          visit(bucket, places.get(from), 0, 1);
        } else {
          visitPair(bucket, from, to);
        }
      }
    }

    private void listPairs(Bucket bucket) {
      int listed = 0;
      for (int index = 0; index < bucket.pages.size(); index++) {
        Ints page = bucket.pages.get(index);
        for (int offset = 0;
            listed < bucket.rows && offset < page.size() && page.get(offset) >= 0;
            offset += FURTHER + page.get(offset + COUNT)) {
          keys.set(listed, Edges.pair(page.get(offset + SUBJECT), page.get(offset + OBJECT)));
          places.set(listed++, index << OFFSET_BITS | offset);
        }
      }
    }

    private long prefetchObjects(long from, long limit) {
      int count = (int) Math.min(BATCH, limit - from);
      for (int index = 0; index < count; index++) {
        int object = (int) keys.get(from + index);
        upcoming[index] = addresses.get(object);
      }
      log.prefetch(upcoming, count);
      readsTerms = false;
      return from + count;
    }

    /// Visits rows with one subject and object, by predicate and then by place.
    private void visitPair(Bucket bucket, long from, long to) {
      for (long index = from; index < to; index++) {
        int place = places.get(index);
        keys.set(index, Edges.pair(bucket.pageOf(place).get(offset(place) + PREDICATE), place));
      }
      sorter.sort(keys, null, from, to);
      Edges byPredicate = new Edges(keys.slice(from, to), null);
      for (long start = 0, end; start < to - from; start = end) {
        end = byPredicate.rowEnd(start);
        for (long index = start; index < end; index++) {
          visit(bucket, byPredicate.neighbour(index), (int) (index - start), (int) (end - start));
        }
      }
    }

    private void visit(Bucket bucket, int place, int repeat, int count) {
      Ints page = bucket.pageOf(place);
      int length = FURTHER + page.get(offset(place) + COUNT);
      if (length > row.length) {
        row = new int[length];
      }
      for (int index = 0; index < length; index++) {
        row[index] = page.get(offset(place) + index);
      }
      visitor.visit(row, repeat, count, this);
    }
  }

  private static int offset(int place) {
    return place & ((1 << OFFSET_BITS) - 1);
  }
}
