package dev.kindred.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/// A file of a [SimulatedDisk]: what readers see, and what would outlast a power cut.
final class SimulatedFile {
  private static final int SECTOR = 512;

  /// Bytes within one sector, or a new size if they are null.
  private record Change(int position, byte[] bytes) {}

  private final List<Change> unsynced = new ArrayList<>();
  private byte[] cached = {};
  private byte[] durable = {};
  private long revision;

  byte[] bytes() {
    return cached;
  }

  long revision() {
    return 31L * System.identityHashCode(this) + revision;
  }

  void write(int position, byte[] bytes) {
    cached = applied(cached, new Change(position, bytes));
    revision++;
    for (int from = 0, to; from < bytes.length; from = to) {
      to = Math.min(bytes.length, from + SECTOR - (position + from) % SECTOR);
      unsynced.add(new Change(position + from, Arrays.copyOfRange(bytes, from, to)));
    }
  }

  void truncate(int size) {
    unsynced.add(new Change(size, null));
    cached = Arrays.copyOf(cached, size);
    revision++;
  }

  void sync() {
    unsynced.forEach(change -> durable = applied(durable, change));
    unsynced.clear();
    durable = Arrays.copyOf(durable, cached.length);
  }

  /// Each change reaches the disk, or is forgotten and never tried again, as Linux does after a
  /// failed sync. One past the old end may also be torn, and leave rubbish.
  void settle(Random random) {
    double kept = SimulatedDisk.survival(random);
    int oldEnd = durable.length;
    for (Change change : unsynced) {
      if (random.nextDouble() < kept) {
        durable = applied(durable, change);
      } else if (change.bytes() != null && change.position() >= oldEnd && random.nextInt(4) == 0) {
        byte[] torn = Arrays.copyOf(change.bytes(), random.nextInt(change.bytes().length + 1));
        for (int index = random.nextInt(torn.length + 1); index < torn.length; index++) {
          torn[index] = (byte) random.nextInt();
        }
        durable = applied(durable, new Change(change.position(), torn));
      }
    }
    unsynced.clear();
  }

  void cutPower(Random random) {
    settle(random);
    cached = durable.clone();
  }

  private static byte[] applied(byte[] content, Change change) {
    if (change.bytes() == null) {
      return Arrays.copyOf(content, change.position());
    }
    int end = change.position() + change.bytes().length;
    byte[] result = end > content.length ? Arrays.copyOf(content, end) : content;
    System.arraycopy(change.bytes(), 0, result, change.position(), change.bytes().length);
    return result;
  }
}
