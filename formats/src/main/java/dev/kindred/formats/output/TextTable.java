package dev.kindred.formats.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// A table for a terminal. Its first rows decide the widths, so that it can stream.
public final class TextTable {
  private static final int MEASURED_ROWS = 1000;
  private static final int MAX_WIDTH = 100;

  private final ByteOutput output;
  private final int[] widths;
  private final List<String[]> held = new ArrayList<>();
  private long count;

  public TextTable(List<String> columns, ByteOutput output) {
    this.output = output;
    this.widths = new int[columns.size()];
    held.add(columns.toArray(String[]::new));
  }

  public void add(String[] cells) {
    held.add(cells);
    if (++count >= MEASURED_ROWS) {
      writeHeld();
    }
  }

  public void finish() {
    writeHeld();
    output.write("(" + count + (count == 1 ? " row)\n" : " rows)\n"));
  }

  private void writeHeld() {
    if (held.size() > count) {
      held.forEach(
          cells ->
              Arrays.setAll(
                  widths, column -> Math.clamp(cells[column].length(), widths[column], MAX_WIDTH)));
      held.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toArray(String[]::new));
    }
    for (String[] cells : held) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < cells.length; column++) {
        line.append(cells[column])
            .repeat(' ', 2 + Math.max(0, widths[column] - cells[column].length()));
      }
      output.write(line.toString().stripTrailing() + "\n");
      output.endRow();
    }
    held.clear();
  }
}
