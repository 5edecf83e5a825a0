package dev.kindred.functions.regex;

import dev.kindred.algebra.Evaluation;
import dev.kindred.functions.kernel.Utf8;

/// One slice of UTF-8 after another as the characters that a `Matcher` reads, so that a row needs
/// no string. It sees cancellation as it is read. For one thread.
public final class SliceChars implements CharSequence {
  private final Evaluation evaluation;
  private char[] chars = new char[64];
  private int[] offsets = new int[65];
  private int length;
  private int reads;

  public SliceChars(Evaluation evaluation) {
    this.evaluation = evaluation;
  }

  /// Becomes the text from `start` to `end`.
  public SliceChars read(byte[] bytes, int start, int end) {
    if (end - start > chars.length) {
      evaluation.checkRoom(6L * (end - start));
      chars = new char[end - start];
      offsets = new int[end - start + 1];
    }
    length = 0;
    for (int at = start; at < end; at += Utf8.width(bytes[at])) {
      int count = Character.toChars(Utf8.codePoint(bytes, at), chars, length);
      offsets[length] = at;
      offsets[length + count - 1] = at;
      length += count;
    }
    offsets[length] = end;
    return this;
  }

  /// Where in the bytes the character at `index` starts.
  int offset(int index) {
    return offsets[index];
  }

  @Override
  public char charAt(int index) {
    if ((++reads & 0x3FFF) == 0) {
      evaluation.checkCancelled();
    }
    return chars[index];
  }

  @Override
  public int length() {
    return length;
  }

  @Override
  public CharSequence subSequence(int start, int end) {
    return new String(chars, start, end - start);
  }

  @Override
  public String toString() {
    return new String(chars, 0, length);
  }
}
