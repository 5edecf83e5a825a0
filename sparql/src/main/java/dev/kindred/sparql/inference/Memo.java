package dev.kindred.sparql.inference;

import dev.kindred.typestats.IdRanges;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/// What has been worked out once, for queries to share. It starts afresh when it has filled its
/// share of the heap. No thread waits for another's work, since their time limits differ.
final class Memo {
  private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 32;
  private static final int ENTRY_BYTES = 160;

  private final Map<Key, Object> entries = new ConcurrentHashMap<>();
  private final AtomicLong bytes = new AtomicLong();

  private record Key(Table<?> table, Object key) {}

  /// The values of one question.
  final class Table<V> {
    private final Class<V> type;
    private final ToLongFunction<V> weigher;

    private Table(Class<V> type, ToLongFunction<V> weigher) {
      this.type = type;
      this.weigher = weigher;
    }

    @Nullable V get(Object key) {
      return type.cast(entries.get(new Key(this, key)));
    }

    V get(Object key, Supplier<V> maker) {
      V value = get(key);
      if (value == null) {
        value = maker.get();
        put(key, value);
      }
      return value;
    }

    void put(Object key, V value) {
      if (entries.putIfAbsent(new Key(this, key), value) == null) {
        // One long list must not push out all else each time that it is made.
        long weight = Math.min(MOST_BYTES / 4, ENTRY_BYTES + weigher.applyAsLong(value));
        if (bytes.addAndGet(weight) > MOST_BYTES) {
          entries.clear();
          bytes.set(weight);
          entries.put(new Key(this, key), value);
        }
      }
    }
  }

  /// @param weigher gives about the bytes of a value
  <V> Table<V> table(Class<V> type, ToLongFunction<V> weigher) {
    return new Table<>(type, weigher);
  }

  Table<IdRanges> sets() {
    return table(IdRanges.class, ids -> 2L * Long.BYTES * ids.count());
  }
}
