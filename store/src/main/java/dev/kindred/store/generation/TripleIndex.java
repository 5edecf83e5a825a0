package dev.kindred.store.generation;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.TripleTerms;
import java.lang.ref.SoftReference;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/// A generation's triple terms by the ids of their parts. Building it costs about as much as
/// spelling out each term once, so readers build a little of it for each term that they have had to
/// spell out. Safe for many threads.
final class TripleIndex {
  /// Three parts, and two slots of the hash table.
  private static final int BYTES_PER_TERM = 5 * Integer.BYTES;

  private static final int BUILT_PER_SPELLED = 4;

  /// No query can be cancelled during a step of building, so each step is short.
  private static final int TERMS_PER_STEP = 1 << 12;

  private static final int REPORTED_TOGETHER = 32;

  private final Dictionary dictionary;
  private final Kind kind;
  private final boolean fits;
  private final AtomicLong spelled = new AtomicLong();
  private final ReentrantLock building = new ReentrantLock();
  private volatile SoftReference<@Nullable Table> table = new SoftReference<>(null);

  TripleIndex(Dictionary dictionary, Kind kind) {
    this.dictionary = dictionary;
    this.kind = kind;
    this.fits =
        kind.size() * BYTES_PER_TERM
            < Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 8);
  }

  /// A reader for one thread.
  TripleTerms reader() {
    Table whole = complete();
    return whole == null ? new Learning() : whole;
  }

  private @Nullable Table complete() {
    Table known = table.get();
    return known != null && known.filled == kind.size() ? known : null;
  }

  /// Notes some lookups that went without the table, and builds as much of it as they pay for.
  private void pay() {
    long due = spelled.addAndGet(REPORTED_TOGETHER) * BUILT_PER_SPELLED;
    if (!fits || due < Math.min(kind.size(), TERMS_PER_STEP) || !building.tryLock()) {
      return;
    }
    try {
      spelled.set(0);
      Table known = table.get();
      if (known == null) {
        known = new Table(kind);
        table = new SoftReference<>(known);
      }
      known.fill(TripleTerms.spelledOut(dictionary), TERMS_PER_STEP);
    } finally {
      building.unlock();
    }
  }

  /// Spells terms out until the table is complete.
  private final class Learning implements TripleTerms {
    private TripleTerms current = TripleTerms.spelledOut(dictionary);
    private int lookups;

    @Override
    public long find(long subject, long predicate, long object) {
      return next().find(subject, predicate, object);
    }

    @Override
    public boolean split(long id, long[] parts) {
      return next().split(id, parts);
    }

    private TripleTerms next() {
      if (!(current instanceof Table) && ++lookups % REPORTED_TOGETHER == 0) {
        pay();
        current = Objects.requireNonNullElse(complete(), current);
      }
      return current;
    }
  }

  private static final class Table implements TripleTerms {
    private final long first;
    private final int size;

    /// Each term's subject, predicate and object. The subject is negative if any is missing.
    private final int[] parts;

    /// One more than a term's place, or zero.
    private final int[] slots;

    /// How many terms are in it. Readers use it only when all are.
    volatile int filled;

    Table(Kind kind) {
      first = kind.first();
      size = (int) kind.size();
      parts = new int[3 * size];
      slots = new int[2 * size];
    }

    void fill(TripleTerms spelled, int count) {
      long[] ids = new long[3];
      int end = Math.min(size, filled + count);
      for (int place = filled; place < end; place++) {
        parts[3 * place] = -1;
        if (spelled.split(first + place, ids)) {
          int slot = home(ids[0], ids[1], ids[2]);
          while (slots[slot] != 0) {
            slot = slot + 1 == slots.length ? 0 : slot + 1;
          }
          slots[slot] = place + 1;
          for (int part = 0; part < 3; part++) {
            parts[3 * place + part] = (int) ids[part];
          }
        }
        filled = place + 1;
      }
    }

    @Override
    public long find(long subject, long predicate, long object) {
      for (int slot = home(subject, predicate, object);
          slots[slot] != 0;
          slot = slot + 1 == slots.length ? 0 : slot + 1) {
        int place = slots[slot] - 1;
        if (parts[3 * place] == subject
            && parts[3 * place + 2] == object
            && parts[3 * place + 1] == predicate) {
          return first + place;
        }
      }
      return Dictionary.NONE;
    }

    @Override
    public boolean split(long id, long[] into) {
      long place = id - first;
      if (place < 0 || place >= size || parts[3 * (int) place] < 0) {
        return false;
      }
      for (int part = 0; part < 3; part++) {
        into[part] = parts[3 * (int) place + part];
      }
      return true;
    }

    private int home(long subject, long predicate, long object) {
      long mixed =
          ((subject << Integer.SIZE | object) + predicate * 0xC2B2AE3D27D4EB4FL)
              * 0x9E3779B97F4A7C15L;
      return (int)
          Math.unsignedMultiplyHigh((mixed ^ mixed >>> 29) * 0xBF58476D1CE4E5B9L, slots.length);
    }
  }
}
