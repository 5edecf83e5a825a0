package dev.kindred.store.load;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import net.openhft.chronicle.map.ChronicleMap;

/// The overflow of the [TermTable], on disk: a map from a term's hash to its address in the
/// [TermLog]. Both have a fixed size, however long the term. A Chronicle Map cannot grow, so a full
/// one is followed by another, twice as large.
final class SpilledTerms implements AutoCloseable {
  private final Scratch scratch;
  private final List<ChronicleMap<Long, Long>> maps = new ArrayList<>();
  private long nextCapacity;
  private long room;

  SpilledTerms(Scratch scratch, long firstCapacity) {
    this.scratch = scratch;
    nextCapacity = Math.max(firstCapacity, 1 << 12);
  }

  /// The address under `key`, or zero.
  long get(long key) {
    for (ChronicleMap<Long, Long> map : maps) {
      Long address = map.get(key);
      if (address != null) {
        return address;
      }
    }
    return 0;
  }

  void put(long key, long address) {
    if (room == 0) {
      try {
        maps.add(
            ChronicleMap.of(Long.class, Long.class)
                .entries(nextCapacity)
                .maxBloatFactor(2)
                .checksumEntries(false)
                .sparseFile(false)
                .createPersistedTo(scratch.temporaryPath("spill-" + maps.size()).toFile()));
      } catch (IOException e) {
        throw scratch.failure(e);
      }
      room = nextCapacity;
      nextCapacity *= 2;
    }
    maps.getLast().put(key, address);
    room--;
  }

  @Override
  public void close() {
    maps.forEach(ChronicleMap::close);
    try {
      for (int index = 0; index < maps.size(); index++) {
        Files.deleteIfExists(scratch.temporaryPath("spill-" + index));
      }
    } catch (IOException e) {
      throw scratch.failure(e);
    }
  }
}
