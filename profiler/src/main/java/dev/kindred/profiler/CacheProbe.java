package dev.kindred.profiler;

import dev.kindred.costmodel.Caches;
import java.util.Arrays;

/// Finds the sizes of the processor's caches, from how the time of a random read grows with the
/// memory that the reads are spread over.
final class CacheProbe {
  private static final int LINE_LONGS = Caches.LINE_BYTES / Long.BYTES;

  /// 64 KiB, which is past the first cache, and 128 MiB.
  private static final int FEWEST_LINES = 1 << 10;

  private static final int MOST_LINES = 1 << 21;
  private static final int READS = 16_000;
  private static final int ROUNDS = 4;
  private static final double SIZE_STEP = Math.pow(2, 0.25);

  private final long[] memory;

  /// Where the last read was. Keeping it also keeps the compiler from dropping the reads.
  private long position = 1;

  CacheProbe() {
    long room = Runtime.getRuntime().maxMemory() / 8 / Caches.LINE_BYTES;
    this.memory = new long[(int) Long.highestOneBit(Math.min(MOST_LINES, room)) * LINE_LONGS];
  }

  Caches measure() {
    int sizes = Integer.numberOfTrailingZeros(memory.length / LINE_LONGS / FEWEST_LINES) + 1;
    double[] lines = new double[sizes];
    double[] nanos = new double[sizes];
    Arrays.setAll(lines, size -> FEWEST_LINES << size);
    Arrays.fill(nanos, Double.POSITIVE_INFINITY);
    // The quickest round counts: in the others the code was not compiled, or was interrupted.
    for (int round = 0; round < ROUNDS; round++) {
      for (int size = 0; size < sizes; size++) {
        sweep((int) lines[size]);
        long start = System.nanoTime();
        read((int) lines[size]);
        nanos[size] = Math.min(nanos[size], (double) (System.nanoTime() - start) / READS);
      }
    }
    return fit(lines, nanos);
  }

  /// Reads some lines in order, which pushes as many others out of the caches.
  void sweep(int lines) {
    int end = (int) Math.min(memory.length, (long) lines * LINE_LONGS);
    long sum = 0;
    for (int index = 0; index < end; index += LINE_LONGS) {
      sum += memory[index];
    }
    position += sum;
  }

  /// Each read's place depends on the read before, so that their misses cannot overlap.
  private void read(int lines) {
    long state = position;
    for (int count = 0; count < READS; count++) {
      int line = (int) (state >>> 40) & (lines - 1);
      state = state * 6364136223846793005L + 1 + memory[line * LINE_LONGS];
    }
    position = state;
  }

  /// The two caches that best explain the times of a read among some numbers of lines, each twice
  /// the one before, or the defaults if the times hardly grow.
  static Caches fit(double[] lines, double[] nanos) {
    int largest = lines.length - 1;
    Caches best = Caches.DEFAULTS;
    if (nanos[largest] < 2 * nanos[0]) {
      return best;
    }
    double leastMisfit = Double.POSITIVE_INFINITY;
    for (double near = 2 * lines[0]; near < lines[largest]; near *= SIZE_STEP) {
      for (double last = 4 * near; last <= lines[largest] / 1.5; last *= SIZE_STEP) {
        // The largest size that the last cache holds prices a near miss, and the largest of all a
        // far one.
        int held = Math.getExponent(last / lines[0]);
        double nearNanos = (nanos[held] - nanos[0]) / missed(lines[held], near);
        double memoryNanos =
            (nanos[largest] - nanos[0] - nearNanos * missed(lines[largest], near))
                / missed(lines[largest], last);
        double misfit = 0;
        for (int size = 0; size <= largest; size++) {
          double predicted =
              nanos[0]
                  + nearNanos * missed(lines[size], near)
                  + memoryNanos * missed(lines[size], last);
          misfit += Math.abs(Math.log(predicted / nanos[size]));
        }
        if (misfit < leastMisfit && nearNanos > 0 && memoryNanos > 0) {
          leastMisfit = misfit;
          best = new Caches(near, last, memoryNanos);
        }
      }
    }
    return best;
  }

  /// The share of random reads among some lines that a cache cannot serve.
  private static double missed(double lines, double held) {
    return Math.max(0, 1 - held / lines);
  }
}
