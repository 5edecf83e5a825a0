package dev.kindred.rpc;

import dev.kindred.store.generation.Partitioning;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/// Keeps something for each of some blocks of ids, within a number of bytes. It is asked for each
/// row, so a lookup is one read of an array, which a general cache cannot offer. Safe for many
/// threads.
final class BlockCache<T> {
  private static final int ENTRY_BYTES = 128;

  /// There is a place for each block, or else for each so many bytes.
  private static final int BYTES_PER_PLACE = 1024;

  private final int shift;
  private final long capacity;
  private final AtomicReferenceArray<@Nullable Entry<T>> places;
  private long held;

  /// The next place to empty when there is no room.
  private int hand;

  private record Entry<T>(long block, T value, long bytes) {}

  BlockCache(Partitioning layout, long capacity) {
    this.shift = layout.shift();
    this.capacity = capacity;
    long wanted = Math.clamp(capacity / BYTES_PER_PLACE, 1, (layout.terms() >>> shift) + 1);
    this.places = new AtomicReferenceArray<>(Integer.highestOneBit((int) (2 * wanted - 1)));
  }

  /// What is kept for the block of an id.
  @Nullable T get(long id) {
    Entry<T> entry = places.get(placeOf(id));
    return entry != null && entry.block() == id >>> shift ? entry.value() : null;
  }

  synchronized void put(long id, T value, long bytes) {
    empty(placeOf(id));
    while (held > 0 && held + bytes > capacity) {
      hand = (hand + 1) & (places.length() - 1);
      empty(hand);
    }
    places.set(placeOf(id), new Entry<>(id >>> shift, value, bytes + ENTRY_BYTES));
    held += bytes + ENTRY_BYTES;
  }

  private void empty(int place) {
    Entry<T> entry = places.getAndSet(place, null);
    held -= entry == null ? 0 : entry.bytes();
  }

  private int placeOf(long id) {
    return (int) (id >>> shift) & (places.length() - 1);
  }
}
