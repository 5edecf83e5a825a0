package dev.kindred.functions.kernel;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.file.Bytes;
import java.util.Arrays;

/// Counts and searches in UTF-8, where a match of bytes is a match of characters.
public final class Utf8 {
  private static final long ONES = 0x0101010101010101L;
  private static final long TOP_BITS = ONES << 7;

  /// Comparing a longer text again and again can take long enough to need cancelling.
  private static final int SHORT_TEXT = 64;

  private Utf8() {}

  /// The code points in the bytes `[from, to)`.
  public static int length(byte[] bytes, int from, int to) {
    int continuations = 0;
    int position = from;
    for (; position < to && position + Long.BYTES <= bytes.length; position += Long.BYTES) {
      long word = Bytes.word(bytes, position);
      long inside = to - position >= Long.BYTES ? -1 : (1L << (Byte.SIZE * (to - position))) - 1;
      continuations += Long.bitCount(word & ~(word << 1) & TOP_BITS & inside);
    }
    for (; position < to; position++) {
      continuations += isContinuation(bytes[position]) ? 1 : 0;
    }
    return to - from - continuations;
  }

  /// The position after some code points, or `to` if there are fewer.
  public static int skip(byte[] bytes, int from, int to, long codePoints) {
    int position = from;
    for (long left = codePoints; left > 0 && position < to; left--) {
      do {
        position++;
      } while (position < to && isContinuation(bytes[position]));
    }
    return position;
  }

  /// The number of bytes in the character that starts with `lead`.
  public static int width(byte lead) {
    return lead >= 0 ? 1 : Integer.numberOfLeadingZeros(~lead << 24);
  }

  /// The character that starts at `at`, in well-formed text.
  public static int codePoint(byte[] bytes, int at) {
    int lead = bytes[at];
    if (lead >= 0) {
      return lead;
    }
    int two = (lead & 0x1F) << 6 | (bytes[at + 1] & 0x3F);
    if (lead < (byte) 0xE0) {
      return two;
    }
    int three = (two << 6 | (bytes[at + 2] & 0x3F)) & 0xFFFF;
    return lead < (byte) 0xF0 ? three : (three << 6 | (bytes[at + 3] & 0x3F)) & 0x1FFFFF;
  }

  private static boolean isContinuation(byte value) {
    return value < (byte) 0xC0;
  }

  /// Where `part[partFrom, partTo)` first stands in `text[from, to)`, or -1.
  public static int indexOf(
      byte[] text, int from, int to, byte[] part, int partFrom, int partTo, Evaluation evaluation) {
    int length = partTo - partFrom;
    if (length == 0) {
      return from;
    }
    int last = to - length;
    long head = (part[partFrom] & 0xFF) * ONES;
    long tail = (part[partTo - 1] & 0xFF) * ONES;
    int position = from;
    // Eight places at a time are tested for the first and last bytes, and only then for the rest.
    for (;
        position <= last && position + length - 1 + Long.BYTES <= text.length;
        position += Long.BYTES) {
      long differences =
          (Bytes.word(text, position) ^ head) | (Bytes.word(text, position + length - 1) ^ tail);
      for (long zeros = (differences - ONES) & ~differences & TOP_BITS;
          zeros != 0;
          zeros &= zeros - 1) {
        int start = position + Long.numberOfTrailingZeros(zeros) / Byte.SIZE;
        if (length > SHORT_TEXT) {
          evaluation.checkCancelled();
        }
        if (start <= last && Arrays.equals(text, start, start + length, part, partFrom, partTo)) {
          return start;
        }
      }
    }
    for (; position <= last; position++) {
      if (Arrays.equals(text, position, position + length, part, partFrom, partTo)) {
        return position;
      }
    }
    return -1;
  }
}
