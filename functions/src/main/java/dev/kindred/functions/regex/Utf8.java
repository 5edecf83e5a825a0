package dev.kindred.functions.regex;

/// Reads well-formed UTF-8.
final class Utf8 {
  private Utf8() {}

  /// The number of bytes in the character that starts with `lead`.
  static int width(byte lead) {
    return lead >= 0 ? 1 : Integer.numberOfLeadingZeros(~lead << 24);
  }

  static int codePoint(byte[] bytes, int at) {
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
}
