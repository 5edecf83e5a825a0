package dev.kindred.functions.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Type;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Upper and lower case, as `String` has them in the root locale.
public enum Casing implements Kernel {
  LOWER,
  UPPER;

  /// The case of this letter depends on those around it.
  private static final int CAPITAL_SIGMA = 0x3A3;

  private static final int PAGE = 256;

  /// For each code point of the basic plane, the UTF-8 of its other case in the low bytes and its
  /// length in the top byte, or zero if that takes more than one character.
  @SuppressWarnings("ImmutableEnumChecker") // It is a cache of constants, filled a page at a time.
  private final AtomicReferenceArray<int @Nullable []> pages = new AtomicReferenceArray<>(PAGE);

  @Override
  public boolean readsText() {
    return true;
  }

  @Override
  public void apply(Column[] arguments, Column result) {
    Column text = arguments[0];
    if (text.type() != Type.TEXT) {
      return;
    }
    result.begin(Type.TEXT, arguments);
    HeadTable heads = result.workspace().heads();
    for (int row = 0; row < result.size(); row++) {
      int head = text.details()[row];
      result.setText(
          row,
          heads.isString(head) ? convert(text.bytes(), text.start(row), text.end(row), result) : -1,
          head);
    }
  }

  private long convert(byte[] text, int from, int to, Column result) {
    // A letter of two bytes can become one of three, and three are written for each.
    int end = result.reserve(2L * (to - from) + 3);
    if (end < 0) {
      return -1;
    }
    byte[] into = result.bytes();
    int first = this == LOWER ? 'A' : 'a';
    for (int position = from; position < to; ) {
      int lead = text[position];
      if (lead >= 0) {
        // The two cases of an ASCII letter differ in one bit.
        into[end++] = (byte) (lead ^ ((((first - 1 - lead) & (lead - first - 26)) >> 31) & 0x20));
        position++;
        continue;
      }
      int width = lead < (byte) 0xE0 ? 2 : 3;
      int converted =
          lead >= (byte) 0xF0 || position + width > to ? 0 : lookUp(text, position, width);
      if (converted == 0) {
        byte[] whole = convert(new String(text, from, to - from, UTF_8)).getBytes(UTF_8);
        return result.append(whole, 0, whole.length);
      }
      into[end] = (byte) converted;
      into[end + 1] = (byte) (converted >> 8);
      into[end + 2] = (byte) (converted >> 16);
      end += converted >>> 24;
      position += width;
    }
    return result.keep(end);
  }

  private String convert(String text) {
    return this == LOWER ? text.toLowerCase(Locale.ROOT) : text.toUpperCase(Locale.ROOT);
  }

  private int lookUp(byte[] text, int position, int width) {
    int character =
        (text[position] & (width == 2 ? 0x1F : 0x0F)) << 6 | (text[position + 1] & 0x3F);
    if (width == 3) {
      character = character << 6 | (text[position + 2] & 0x3F);
    }
    int[] page = pages.get(character / PAGE);
    if (page == null) {
      int start = character / PAGE * PAGE;
      page = IntStream.range(start, start + PAGE).map(this::entry).toArray();
      pages.set(character / PAGE, page);
    }
    return page[character % PAGE];
  }

  private int entry(int character) {
    String converted = convert(Character.toString(character));
    if (converted.length() > 1 || (this == LOWER && character == CAPITAL_SIGMA)) {
      return 0;
    }
    byte[] bytes = converted.getBytes(UTF_8);
    int entry = bytes.length << 24;
    for (int index = 0; index < bytes.length; index++) {
      entry |= (bytes[index] & 0xFF) << (Byte.SIZE * index);
    }
    return entry;
  }
}
