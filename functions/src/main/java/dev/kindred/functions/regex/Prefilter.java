package dev.kindred.functions.regex;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.file.Bytes;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/// A quick test that most texts without a match fail. Every match holds the pattern's runs of plain
/// text, so it looks for the first and last byte of a run, at eight places at a time.
///
/// The bit that tells ASCII's cases apart is ignored throughout, which only lets more texts pass.
///
/// @param distance from the first byte to the last
record Prefilter(byte first, byte last, int distance) {
  private static final int MOST_RUNS = 2;
  private static final long ONES = 0x0101010101010101L;
  private static final long CASE_BITS = 0x20 * ONES;
  private static final long TOP_BITS = ONES << 7;

  /// The tests for the longest runs of a pattern.
  static Prefilter[] of(Node root) {
    List<Prefilter> runs = new ArrayList<>();
    ByteArrayOutputStream run = new ByteArrayOutputStream();
    for (Node part : Nodes.parts(root)) {
      BitSet ascii = Nodes.asciiMembers(part);
      if (part instanceof Node.Literal(int codePoint)) {
        run.writeBytes(Character.toString(codePoint).getBytes(UTF_8));
      } else if (ascii != null && ascii.stream().map(each -> each | 0x20).distinct().count() == 1) {
        run.write(ascii.nextSetBit(0));
      } else {
        finish(run, runs);
      }
    }
    finish(run, runs);
    return runs.stream()
        .sorted(Comparator.comparingInt(Prefilter::distance).reversed())
        .limit(MOST_RUNS)
        .toArray(Prefilter[]::new);
  }

  private static void finish(ByteArrayOutputStream run, List<Prefilter> runs) {
    byte[] bytes = run.toByteArray();
    if (bytes.length > 0) {
      runs.add(new Prefilter(bytes[0], bytes[bytes.length - 1], bytes.length - 1));
    }
    run.reset();
  }

  /// False only if the text from `start` to `end` lacks the run.
  boolean passes(byte[] bytes, int start, int end) {
    if (end > bytes.length - Long.BYTES) {
      return true;
    }
    long firsts = (first & 0xFF) * ONES;
    long lasts = (last & 0xFF) * ONES;
    int stop = end - distance;
    for (int at = start; at < stop; at += Long.BYTES) {
      long differences =
          ((Bytes.word(bytes, at) ^ firsts) | (Bytes.word(bytes, at + distance) ^ lasts))
              & ~CASE_BITS;
      long zeros = (differences - ONES) & ~differences & TOP_BITS;
      if (zeros != 0) {
        return Long.numberOfTrailingZeros(zeros) / Byte.SIZE < stop - at;
      }
    }
    return false;
  }
}
