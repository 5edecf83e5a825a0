package dev.kindred.functions.regex;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Numbers the characters beyond ASCII as they are met, giving one number to all that a [Program]
/// cannot tell apart. For one thread.
final class Alphabet {
  /// The numbers run from 1 to this, which stands for all characters that came too late for one.
  static final int OVERFLOW = 127;

  private final Program program;
  private final Map<BitSet, Integer> numbers = new HashMap<>();
  private byte[] @Nullable [] pages = new byte[0][];

  Alphabet(Program program) {
    this.program = program;
  }

  int number(int codePoint) {
    int page = codePoint >> 8;
    byte[] known = page < pages.length ? pages[page] : null;
    int number = known == null ? 0 : known[codePoint & 0xFF];
    return number != 0 ? number : learn(codePoint);
  }

  private int learn(int codePoint) {
    BitSet sets = new BitSet();
    for (int set = 0; set < program.setCount(); set++) {
      sets.set(set, program.contains(set, codePoint));
    }
    if (numbers.size() + 1 < OVERFLOW) {
      numbers.putIfAbsent(sets, numbers.size() + 1);
    }
    int number = numbers.getOrDefault(sets, OVERFLOW);
    int page = codePoint >> 8;
    if (page >= pages.length) {
      pages = Arrays.copyOf(pages, page + 1);
    }
    byte[] known = pages[page];
    if (known == null) {
      known = new byte[256];
      pages[page] = known;
    }
    known[codePoint & 0xFF] = (byte) number;
    return number;
  }
}
