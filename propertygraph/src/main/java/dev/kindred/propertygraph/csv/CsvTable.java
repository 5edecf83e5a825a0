package dev.kindred.propertygraph.csv;

import dev.kindred.formats.text.TextFile;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.TermCheck;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/// Reads the rows of a [Source], and gives each fault its file and line.
final class CsvTable {
  private final ImportOptions options;
  private final Function<List<Column>, Consumer<List<String>>> onHeader;
  private List<String> header = List.of();

  /// The fields that a row needs: all but those under empty ones at the header's end.
  private int needed;

  private Consumer<List<String>> onRow = _ -> {};

  private CsvTable(ImportOptions options, Function<List<Column>, Consumer<List<String>>> onHeader) {
    this.options = options;
    this.onHeader = onHeader;
  }

  /// Gives the header to `onHeader`, and each row to what that returns. Either may throw an
  /// [IllegalArgumentException] that says what is wrong.
  static void read(
      Source source,
      ImportOptions options,
      Function<List<Column>, Consumer<List<String>>> onHeader) {
    CsvTable table = new CsvTable(options, onHeader);
    for (Path file : source.files()) {
      TextFile.read(file, text -> table.read(file, text));
      if (table.header.isEmpty()) {
        throw new KindredException(file + " is empty, and should start with a header");
      }
    }
  }

  private void read(Path file, Reader text) {
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(options.delimiter())
            .setQuote(options.quote())
            .get();
    long line = 1;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord record : parser) {
        accept(record.toList());
        line = parser.getCurrentLineNumber() + 1;
      }
    } catch (IllegalArgumentException e) {
      throw new KindredException(file + ", line " + line + ": " + e.getMessage(), e);
    } catch (TermCheck.RefusedException e) {
      throw new KindredException(file + ", line " + line + ": " + e.reason(), e);
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw new KindredException(
            file
                + ", line "
                + line
                + ": a quoted field is not closed, or more follows its closing quote. Double each quote inside a field, and check --delimiter",
            e);
      }
      throw e;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void accept(List<String> fields) {
    if (fields.stream()
        .allMatch(
            field ->
                field
                    .chars()
                    .allMatch(
                        each ->
                            Character.isWhitespace(each)
                                || Character.isSpaceChar(each)
                                || each == 0x1A))) {
      return;
    }
    if (header.isEmpty()) {
      readHeader(fields);
      return;
    }
    if (fields.equals(header)) {
      throw new IllegalArgumentException(
          "this repeats the header, which only the first of a group's files has");
    }

    if (fields.size() < needed
        || IntStream.range(0, fields.size())
            .anyMatch(
                place ->
                    !fields.get(place).isBlank()
                        && (place >= header.size() || header.get(place).isBlank()))) {
      throw new IllegalArgumentException(
          "the row has "
              + fields.size()
              + (fields.size() == 1 ? " field" : " fields")
              + ", and the header names "
              + header.stream().filter(name -> !name.isBlank()).count());
    }
    onRow.accept(fields);
  }

  private void readHeader(List<String> fields) {
    String first = fields.getFirst();
    if (first.matches("(?i)sep=.?")) {
      throw new IllegalArgumentException(
          "a spreadsheet has put '"
              + first
              + "' above the header. Remove that line, and give --delimiter");
    }
    for (char other : ",;|\t".toCharArray()) {
      if (fields.size() == 1
          && other != options.delimiter()
          && first.replaceAll("\\{.*}", "").indexOf(other) >= 0) {
        throw new IllegalArgumentException(
            "the fields seem to be separated by another character. Give --delimiter='"
                + (other == '\t' ? "TAB" : other)
                + "'");
      }
    }
    header = fields;
    needed =
        IntStream.range(0, fields.size())
                .filter(place -> !fields.get(place).isBlank())
                .max()
                .orElseThrow()
            + 1;
    List<Column> columns =
        fields.stream()
            .map(field -> Column.parse(field.isBlank() ? ":IGNORE" : field, options))
            .toList();
    Set<String> keys = new HashSet<>();
    for (Column column : columns) {
      if (column.key().isEmpty()
          ? column.role() == Column.Role.PROPERTY
          : !keys.add(column.key())) {
        throw new IllegalArgumentException(
            "the header has a property without a name, or two named '" + column.key() + "'");
      }
    }
    onRow = onHeader.apply(columns.subList(0, needed));
  }
}
