package dev.kindred.store.load;

import dev.kindred.store.KindredException;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.term.TermBuffer;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/// Gives each distinct term a provisional number, counting from zero. Safe for many threads: a
/// known term is found without a lock.
///
/// Only the hash slots are on the heap, each holding 24 bits of a hash and an address in the
/// [TermLog]. When they reach their budget, further terms are indexed by [SpilledTerms].
final class TermTable implements AutoCloseable {
  private static final VarHandle SLOTS = MethodHandles.arrayElementVarHandle(long[].class);
  private static final int SHARD_BITS = 6;
  private static final int HASH_BITS = Long.SIZE - TermLog.ADDRESS_BITS;
  private static final long ADDRESS_MASK = (1L << TermLog.ADDRESS_BITS) - 1;
  private static final int MOST_TERMS = Integer.MAX_VALUE - 1024;

  private final TermLog log;
  private final Scratch scratch;
  private final Shard[] shards = new Shard[1 << SHARD_BITS];
  private final int mostSlots;
  private final AtomicInteger size = new AtomicInteger();
  private volatile @Nullable SpilledTerms spilled;

  private static final class Shard {
    volatile long[] slots = new long[8];
    int used;
  }

  TermTable(TermLog log, Scratch scratch, long budgetBytes) {
    this.log = log;
    this.scratch = scratch;
    long slots = budgetBytes / Long.BYTES / shards.length;
    mostSlots = Integer.highestOneBit(Math.clamp(slots, 256, 1 << HASH_BITS));
    Arrays.setAll(shards, _ -> new Shard());
  }

  int size() {
    return size.get();
  }

  int intern(TermBuffer term, TermLog.Appender appender) {
    return intern(term, Bytes.hash(term.bytes(), term.length()), appender);
  }

  int intern(TermBuffer term, long hash, TermLog.Appender appender) {
    Shard shard = shard(hash);
    int found = probe(shard.slots, hash, term);
    return found >= 0 ? found : insert(shard, hash, term, appender);
  }

  /// The term's number, which is negative if it has none.
  int find(TermBuffer term, long hash) {
    int found = probe(shard(hash).slots, hash, term);
    return found >= 0 || spilled == null ? found : findSpilled(hash, term);
  }

  /// Numbers a term that nobody will look up.
  int addUnindexed(TermBuffer term, TermLog.Appender appender) {
    int number = nextNumber();
    long _ = appender.append(number, term);
    return number;
  }

  /// Hashes some terms, and brings what their lookups will read into the cache. Each loop's misses
  /// overlap, which those of whole lookups cannot.
  void prefetch(TermBuffer[] terms, int count, long[] hashes, long[] spare) {
    for (int index = 0; index < count; index++) {
      hashes[index] = Bytes.hash(terms[index].bytes(), terms[index].length());
    }
    for (int index = 0; index < count; index++) {
      long[] slots = shard(hashes[index]).slots;
      spare[index] = (long) SLOTS.getAcquire(slots, (int) hashes[index] & (slots.length - 1));
    }
    for (int index = 0; index < count; index++) {
      spare[index] = likelyAddress(hashes[index]);
    }
    log.prefetch(spare, count);
  }

  /// The address of the first term with a hash's fingerprint, or zero.
  private long likelyAddress(long hash) {
    long[] slots = shard(hash).slots;
    int mask = slots.length - 1;
    for (int index = (int) hash & mask; ; index = (index + 1) & mask) {
      long slot = (long) SLOTS.getAcquire(slots, index);
      if (slot == 0 || (slot & ~ADDRESS_MASK) == hash << TermLog.ADDRESS_BITS) {
        return slot & ADDRESS_MASK;
      }
    }
  }

  private Shard shard(long hash) {
    return shards[(int) (hash >>> (Long.SIZE - SHARD_BITS))];
  }

  /// The term's number, or the complement of the free slot where it belongs.
  private int probe(long[] slots, long hash, TermBuffer term) {
    int mask = slots.length - 1;
    long fingerprint = hash << TermLog.ADDRESS_BITS;
    for (int index = (int) hash & mask; ; index = (index + 1) & mask) {
      long slot = (long) SLOTS.getAcquire(slots, index);
      if (slot == 0) {
        return ~index;
      }
      if ((slot & ~ADDRESS_MASK) == fingerprint) {
        int number = log.match(slot & ADDRESS_MASK, term);
        if (number >= 0) {
          return number;
        }
      }
    }
  }

  private int insert(Shard shard, long hash, TermBuffer term, TermLog.Appender appender) {
    synchronized (shard) {
      long[] slots = shard.slots;
      int found = probe(slots, hash, term);
      if (found >= 0) {
        return found;
      }
      int capacity = slots.length / 8 * (slots.length == mostSlots ? 7 : 6);
      if (shard.used == capacity) {
        return internSpilled(hash, term, appender);
      }
      int number = nextNumber();
      SLOTS.setRelease(slots, ~found, hash << TermLog.ADDRESS_BITS | appender.append(number, term));
      if (++shard.used == capacity && slots.length < mostSlots) {
        shard.slots = doubled(slots);
      }
      return number;
    }
  }

  private synchronized int internSpilled(long hash, TermBuffer term, TermLog.Appender appender) {
    if (spilled == null) {
      SpillSupport.prepare();
      spilled = new SpilledTerms(scratch, size());
    }
    // Terms whose hashes collide take the keys that follow.
    for (long key = hash; ; key++) {
      long address = spilled.get(key);
      if (address == 0) {
        int number = nextNumber();
        spilled.put(key, appender.append(number, term));
        return number;
      }
      int number = log.match(address, term);
      if (number >= 0) {
        return number;
      }
    }
  }

  private synchronized int findSpilled(long hash, TermBuffer term) {
    long address;
    for (long key = hash; spilled != null && (address = spilled.get(key)) != 0; key++) {
      int number = log.match(address, term);
      if (number >= 0) {
        return number;
      }
    }
    return -1;
  }

  private int nextNumber() {
    int number = size.getAndIncrement();
    if (number >= MOST_TERMS) {
      throw new KindredException("A store cannot hold more than " + MOST_TERMS + " terms");
    }
    return number;
  }

  private static long[] doubled(long[] slots) {
    long[] larger = new long[2 * slots.length];
    int mask = larger.length - 1;
    for (long slot : slots) {
      if (slot != 0) {
        int index = (int) (slot >>> TermLog.ADDRESS_BITS) & mask;
        while (larger[index] != 0) {
          index = (index + 1) & mask;
        }
        larger[index] = slot;
      }
    }
    return larger;
  }

  /// Frees the index. The terms stay in the log.
  @Override
  public synchronized void close() {
    Arrays.fill(shards, null);
    if (spilled != null) {
      spilled.close();
      spilled = null;
    }
  }
}
