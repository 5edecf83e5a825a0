package dev.kindred.formats.output;

import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/// Writes tables one after another, with an empty line between them.
public final class Tables {
  /// Aligned for a terminal, or with commas or tabs.
  public enum Style {
    TABLE,
    CSV,
    TSV
  }

  private final Style style;
  private final ByteOutput output;
  private boolean isOpen;
  private boolean hasWritten;
  private @Nullable TextTable table;

  public Tables(Style style, ByteOutput output) {
    this.style = style;
    this.output = output;
  }

  public boolean isOpen() {
    return isOpen;
  }

  public void open(List<String> columns) {
    if (hasWritten) {
      output.write(style == Style.CSV ? "\r\n" : "\n");
    }
    isOpen = true;
    hasWritten = true;
    if (style == Style.TABLE) {
      table = new TextTable(columns, output);
    } else {
      add(columns.toArray(String[]::new));
    }
  }

  /// Adds a row of values in a language's notation. In CSV and TSV, a string stands as it is and
  /// null is an empty field.
  public void add(
      List<? extends @Nullable Object> values, Function<@Nullable Object, String> notation) {
    String[] cells = new String[values.size()];
    for (int column = 0; column < cells.length; column++) {
      Object value = values.get(column);
      cells[column] =
          table == null && (value == null || value instanceof String)
              ? Objects.toString(value, "")
              : notation.apply(value);
    }
    add(cells);
  }

  public void add(String[] cells) {
    if (table != null) {
      table.add(cells);
    } else if (style == Style.CSV) {
      output.write(CSVFormat.RFC4180.format((Object[]) cells) + "\r\n");
    } else {
      output.write(CSVFormat.POSTGRESQL_TEXT.format((Object[]) cells) + "\n");
    }
    output.endRow();
  }

  /// Ends the open table, if there is one.
  public void close() {
    if (table != null) {
      table.finish();
    }
    table = null;
    isOpen = false;
  }

  /// A string in double quotes, with escapes for the characters that would upset a terminal.
  public static String quoted(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int index = 0; index < text.length(); index++) {
      char character = text.charAt(index);
      int escape = "\"\\\n\r\t\b\f".indexOf(character);
      if (escape >= 0) {
        quoted.append('\\').append("\"\\nrtbf".charAt(escape));
      } else if (character < ' ' || character == 0x7F) {
        quoted.append("\\u").append(HexFormat.of().withUpperCase().toHexDigits(character));
      } else {
        quoted.append(character);
      }
    }
    return quoted.append('"').toString();
  }
}
