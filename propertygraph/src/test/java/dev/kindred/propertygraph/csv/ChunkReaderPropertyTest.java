package dev.kindred.propertygraph.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Chunks as small as one byte give the rows, the lines and the faults that Commons CSV gives.
class ChunkReaderPropertyTest {
  private static final List<String> LINE_ENDS = List.of("\n", "\r\n", "\r");
  private static final String FAULT = "fault";

  @TempDir Path folder;

  @Test
  void agreesWithCommonsCsv() throws IOException {
    int faults = 0;
    for (int seed = 0; seed < 1500; seed++) {
      Random random = new Random(seed);
      ImportOptions options =
          new ImportOptions(
              ",\t€".charAt(random.nextInt(3)),
              ';',
              "\"'₤".charAt(random.nextInt(3)),
              UTF_8,
              0,
              Set.of());
      String text = text(random, options);
      List<String> expected = expected(text, options);
      faults += expected.contains(FAULT) ? 1 : 0;
      assertThat(actual(text, options, 1 + random.nextInt(40)))
          .as("seed %d: %s", seed, text)
          .isEqualTo(expected);
    }
    assertThat(faults).isBetween(25, 750);
  }

  /// Well-formed rows, with a stray quote now and then. No space comes before a quote, since there
  /// we differ on purpose.
  private static String text(Random random, ImportOptions options) {
    String quote = String.valueOf(options.quote());
    List<String> plain = List.of("a", "é", "₭", "😀", "\\", "b c", "d" + quote);
    List<String> special = List.of(quote + quote, "" + options.delimiter(), "\n", "\r\n", "\r");
    StringBuilder text = new StringBuilder();
    for (int row = random.nextInt(12); row > 0; row--) {
      for (int field = random.nextInt(4); field >= 0; field--) {
        boolean quoted = random.nextBoolean();
        text.append(quoted || random.nextInt(80) == 0 ? quote : "");
        for (int piece = random.nextInt(4); piece > 0; piece--) {
          text.append(
              quoted && random.nextBoolean()
                  ? special.get(random.nextInt(special.size()))
                  : plain.get(random.nextInt(plain.size() - (quoted ? 1 : 0))));
        }
        text.append(quoted ? quote : "").append(field > 0 ? options.delimiter() : "");
      }
      text.append(row > 1 || random.nextBoolean() ? LINE_ENDS.get(random.nextInt(3)) : "");
    }
    return text.toString();
  }

  private static List<String> expected(String text, ImportOptions options) throws IOException {
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(options.delimiter())
            .setQuote(options.quote())
            .get();
    List<String> rows = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(text, format)) {
      long line = 1;
      for (CSVRecord record : parser) {
        rows.add(line + ": " + String.join("|", record.toList()));
        line = parser.getCurrentLineNumber() + 1;
      }
    } catch (UncheckedIOException _) {
      rows.add(FAULT);
    }
    return rows;
  }

  private List<String> actual(String text, ImportOptions options, int chunkBytes)
      throws IOException {
    Path file = Files.writeString(folder.resolve("rows.csv"), text);
    List<String> rows = new ArrayList<>();
    try (ChunkReader chunks =
        new ChunkReader(
            List.of(file), options, new ChunkReader.Sizes(chunkBytes, 1 << 16), _ -> {})) {
      Chunk chunk = new Chunk();
      for (long line = 1; chunks.next(chunk); line += chunk.lines) {
        for (int row = 0; row < chunk.rows; row++) {
          rows.add((line + chunk.line(row)) + ": " + String.join("|", chunk.texts(row)));
        }
        if (chunk.hasFault()) {
          rows.add(FAULT);
        }
      }
    }
    return rows;
  }
}
