package dev.kindred.cypher.update;

import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.translate.Bindings;
import dev.kindred.engine.batch.Sink;
import dev.kindred.formats.text.Fault;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/// LOAD CSV, which passes each row on as it is read.
///
/// @param written the FIELDTERMINATOR, if there is one
/// @param place where the row goes
/// @param line where `linenumber()` goes
/// @param file where `file()` goes
record LoadCsv(
    Formula url, boolean hasHeader, @Nullable Character written, int place, int line, int file)
    implements Step.OnEachRow {
  static LoadCsv of(Clause.LoadCsv clause, Compiler compiler) {
    compiler.type(clause.url()).expect("LOAD CSV", Type.STRING);
    return new LoadCsv(
        compiler.formula(clause.url()),
        clause.hasHeader(),
        clause.separator(),
        compiler.declare(clause.name(), clause.hasHeader() ? Type.MAP : Type.LIST),
        compiler.layout.place(compiler.scope.shadow(Bindings.hidden("linenumber"), Type.INTEGER)),
        compiler.layout.place(compiler.scope.shadow(Bindings.hidden("file"), Type.STRING)));
  }

  @Override
  public boolean apply(Run run, Value[] row, Sink next) {
    String location = url.of(run, row).as(Value.Text.class, "LOAD CSV").value();
    row[file] = new Value.Text(CsvFiles.path(location));
    CsvFiles files = run.host.files();
    boolean[] wanted = {true};
    files.read(
        location,
        run.control,
        text ->
            wanted[0] =
                read(new CsvText(text, separator(), files.maxFieldLength()), run, row, next));
    return wanted[0];
  }

  private char separator() {
    return written == null ? ',' : written;
  }

  private boolean read(CsvText text, Run run, Value[] row, Sink next) {
    // In that mode an empty field is null, unless it is quoted.
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator())
            .setQuoteMode(QuoteMode.ALL_NON_NULL)
            .get();
    SortedMap<String, Integer> header = null;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord record : parser) {
        run.control.checkCancelled();
        CsvRow fields = new CsvRow(record.values());
        if (hasHeader && header == null) {
          header = header(fields, parser.getCurrentLineNumber());
          continue;
        }
        Value[] copy = row.clone();
        copy[place] = header == null ? new Value.Items(fields) : fields.named(header);
        copy[line] = new Value.Whole(record.getRecordNumber());
        if (!next.accept(copy)) {
          return false;
        }
      }
      return true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /// Of two columns with one name the later counts, and one without a name is left out.
  private SortedMap<String, Integer> header(CsvRow names, long lineNumber) {
    if (names.getFirst() instanceof Value.Text(String first) && first.matches("(?i)sep=.?")) {
      throw new Fault(
          lineNumber,
          0,
          "a spreadsheet has put 'sep=' above the header. Remove that line, and give FIELDTERMINATOR");
    }
    // Every column would otherwise read as null.
    for (char other : ";|\t".toCharArray()) {
      if (written == null
          && names.size() == 1
          && names.getFirst() instanceof Value.Text(String only)
          && only.indexOf(other) >= 0) {
        throw new Fault(
            lineNumber,
            0,
            "the fields seem to be separated by another character. Give FIELDTERMINATOR '"
                + (other == '\t' ? "\\t" : other)
                + "', or ',' if there is one column");
      }
    }
    SortedMap<String, Integer> header = new TreeMap<>();
    for (int column = 0; column < names.size(); column++) {
      if (names.get(column) instanceof Value.Text(String name)) {
        header.put(name, column);
      }
    }
    return header;
  }
}
