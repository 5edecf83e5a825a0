package dev.kindred.functions.regex;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/// Replaces each character of an ASCII set, or each run of them, by one byte or by none. It does
/// not branch on the text, where the processor would mostly guess wrong.
final class ByteSubstitution {
  private final byte[] written = new byte[256];

  /// 1 for the bytes of the set.
  private final byte[] members = new byte[256];

  // Each is 0 or 1.
  private final int deletes;
  private final int joinsRuns;

  private ByteSubstitution(BitSet set, boolean repeats, byte[] text) {
    deletes = 1 - text.length;
    joinsRuns = repeats ? 1 : 0;
    for (int each = 0; each < written.length; each++) {
      members[each] = (byte) (set.get(each) ? 1 : 0);
      written[each] = set.get(each) && text.length > 0 ? text[0] : (byte) each;
    }
  }

  /// Null if the replacement is not so simple.
  static @Nullable ByteSubstitution of(Replacement replacement) {
    Node root = replacement.regex().tree().root();
    Node single =
        root instanceof Node.Repeat(Node body, int least, int most, Node.Greed greed)
                && least == 1
                && most == Node.Repeat.UNBOUNDED
                && greed != Node.Greed.RELUCTANT
            ? body
            : root;
    BitSet set = Nodes.asciiMembers(single);
    byte[] text = replacement.texts().getFirst().getBytes(UTF_8);
    return set == null || text.length > 1 || !replacement.groups().isEmpty()
        ? null
        : new ByteSubstitution(set, root instanceof Node.Repeat, text);
  }

  /// Writes the result to the start of `into`, which has room for the text, and gives its length.
  int apply(byte[] bytes, int start, int end, byte[] into) {
    int length = 0;
    int previous = 0;
    for (int at = start; at < end; at++) {
      int each = bytes[at] & 0xFF;
      int member = members[each];
      into[length] = written[each];
      length += 1 - (member & (deletes | (previous & joinsRuns)));
      previous = member;
    }
    return length;
  }
}
