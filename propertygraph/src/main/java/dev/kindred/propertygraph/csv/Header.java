package dev.kindred.propertygraph.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.propertygraph.csv.Column.Role;
import dev.kindred.propertygraph.csv.ImportOptions.Flag;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// The row that names a group of files' columns. What is wrong with it is thrown as an
/// [IllegalArgumentException].
final class Header {
  private static final int ROWS_UNDER_A_TITLE = 10;
  private static final Pattern NAMES_IDS =
      Pattern.compile("\\s*([^:]*:(ID|START_ID)([({].*)?|~id|~from)\\s*");
  private static final Pattern OPEN_OPTIONS = Pattern.compile(".*:.*\\{[^}]*");

  /// The fields as they are written, for knowing the header when it comes again.
  private final byte[][] written;

  /// All but the columns under empty fields at the header's end.
  private final List<Column> columns;

  /// Whether a space follows each delimiter. Then the spaces that start a field are no part of it.
  private final boolean isSpaced;

  private final int[] unnamed;
  private final boolean ignoresExtra;
  private final boolean skipsRepeats;

  private Header(List<String> fields, boolean isSpaced, ImportOptions options) {
    this.isSpaced = isSpaced;
    List<String> names = joinOptions(fields, options);
    while (names.size() > 1 && names.getLast().isBlank()) {
      names.removeLast();
    }
    boolean gremlin = names.stream().anyMatch(Column::isGremlins);
    written = fields.stream().map(field -> field.getBytes(UTF_8)).toArray(byte[][]::new);
    columns =
        names.stream()
            .map(name -> Column.parse(name.isBlank() ? ":IGNORE" : name, options, gremlin))
            .toList();
    unnamed = IntStream.range(0, names.size()).filter(at -> names.get(at).isBlank()).toArray();
    ignoresExtra = options.has(Flag.IGNORE_EXTRA_COLUMNS);
    skipsRepeats = options.has(Flag.SKIP_REPEATED_HEADERS);
    Set<String> keys = new HashSet<>();
    for (Column column : columns) {
      if (column.key().isEmpty() ? column.role() == Role.PROPERTY : !keys.add(column.key())) {
        throw new IllegalArgumentException(
            "the header has a property without a name, or two named '" + column.key() + "'");
      }
    }
  }

  static Header read(Chunk chunk, int row, ImportOptions options) {
    List<String> fields = chunk.texts(row);
    String first = fields.getFirst();
    if (first.matches("(?i)sep=.?")) {
      throw new IllegalArgumentException(
          "a spreadsheet has put '"
              + first
              + "' above the header. Remove that line, and give --delimiter");
    }
    if (fields.stream().noneMatch(field -> field.matches("(?is)\\s*~.*|.*:\\s*(\\w*_)?ID\\b.*"))) {
      refuseTitle(chunk, row, options);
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
    return new Header(fields, options.delimiter() != ' ' && isSpaced(chunk, row), options);
  }

  private static boolean isSpaced(Chunk chunk, int row) {
    boolean spaced = false;
    for (int column = 1; column < chunk.width(row); column++) {
      int field = chunk.field(row, column);
      if (!chunk.isBlank(field)) {
        int beforeQuote = chunk.starts[field] - 2;
        if (chunk.bytes[chunk.quoting[field] == Chunk.PLAIN ? chunk.starts[field] : beforeQuote]
            != ' ') {
          return false;
        }
        spaced = true;
      }
    }
    return spaced;
  }

  /// Throws if a row that names no ids seems to stand above the real header.
  private static void refuseTitle(Chunk chunk, int row, ImportOptions options) {
    List<String> fields = chunk.texts(row).stream().filter(field -> !field.isBlank()).toList();
    String title =
        "'" + String.join(String.valueOf(options.delimiter()), fields) + "' looks like a title";
    for (int below = row + 1; below < Math.min(chunk.rows, row + ROWS_UNDER_A_TITLE); below++) {
      if (chunk.texts(below).stream().anyMatch(NAMES_IDS.asMatchPredicate())) {
        throw new IllegalArgumentException(
            title
                + ", and the header must come first. Remove what is above line "
                + (chunk.firstLine + chunk.line(below)));
      }
    }
    if (fields.size() == 1
        && fields.getFirst().strip().matches("[^:,;|\t]* [^:,;|\t]*(: .*)?")
        && Column.typeOf(fields.getFirst()).isEmpty()) {
      throw new IllegalArgumentException(title + ", and the header must come first");
    }
  }

  /// Joins the fields into which delimiters have cut a column's `{options}`.
  private static List<String> joinOptions(List<String> fields, ImportOptions options) {
    List<String> names = new ArrayList<>();
    for (int index = 0; index < fields.size(); index++) {
      boolean continues =
          index > 0
              && OPEN_OPTIONS.matcher(names.getLast()).matches()
              && fields.stream().skip(index).anyMatch(field -> field.contains("}"));
      names.add((continues ? names.removeLast() + options.delimiter() : "") + fields.get(index));
    }
    return names;
  }

  List<Column> columns() {
    return columns;
  }

  /// The places of the columns that have a role.
  int[] places(Role role) {
    return IntStream.range(0, columns.size())
        .filter(at -> columns.get(at).role() == role)
        .toArray();
  }

  /// The same, for a role that some column must have.
  int[] required(Role role) {
    int[] places = places(role);
    if (places.length == 0) {
      throw new IllegalArgumentException(
          "the header has no column "
              + role
              + (role == Role.TYPE
                  ? ". Add one, or give the type as in --relationships=KNOWS=FILE"
                  : ""));
    }
    return places;
  }

  /// Throws if a column has one of some roles, which a file of `rows` cannot have.
  void forbid(String rows, Role... roles) {
    for (Column column : columns) {
      if (List.of(roles).contains(column.role())) {
        throw new IllegalArgumentException(
            "a file of " + rows + " cannot have the column " + column.name());
      }
    }
  }

  /// Drops the rows before one and those that are blank, and checks the others' shape.
  void keepDataRows(Chunk chunk, int firstRow) {
    int kept = 0;
    for (int row = firstRow; row < chunk.rows; row++) {
      boolean repeats = isRepeatedIn(chunk, row);
      if ((isBlank(chunk, row) && !isEmptyString(chunk, row)) || (repeats && skipsRepeats)) {
        continue;
      }
      chunk.moveRow(row, kept);
      if (repeats) {
        chunk.fail(
            kept,
            "this repeats the header, which only the first of a group's files has. --auto-skip-subsequent-headers skips it");
        return;
      }
      if (!fits(chunk, kept)) {
        chunk.fail(kept, describeMisfit(chunk.width(kept)));
        return;
      }
      if (isSpaced) {
        dropLeadingSpaces(chunk, kept);
      }
      kept++;
    }
    chunk.rows = kept;
  }

  private static void dropLeadingSpaces(Chunk chunk, int row) {
    for (int column = 1; column < chunk.width(row); column++) {
      int field = chunk.field(row, column);
      while (chunk.quoting[field] == Chunk.PLAIN
          && chunk.starts[field] < chunk.ends[field]
          && chunk.bytes[chunk.starts[field]] == ' ') {
        chunk.starts[field]++;
      }
    }
  }

  static boolean isBlank(Chunk chunk, int row) {
    for (int column = 0; column < chunk.width(row); column++) {
      if (!chunk.isBlank(chunk.field(row, column))) {
        return false;
      }
    }
    return true;
  }

  /// Spreadsheets quote the fields of empty rows too, so only a lone property can be told from one.
  private boolean isEmptyString(Chunk chunk, int row) {
    return columns.size() == 1
        && columns.getFirst().role() == Role.PROPERTY
        && chunk.quoting[chunk.field(row, 0)] != Chunk.PLAIN;
  }

  private boolean isRepeatedIn(Chunk chunk, int row) {
    boolean same = chunk.width(row) == written.length;
    for (int column = 0; same && column < written.length; column++) {
      same = chunk.holds(chunk.field(row, column), written[column]);
    }
    return same;
  }

  private boolean fits(Chunk chunk, int row) {
    if (chunk.width(row) < columns.size()) {
      return false;
    }
    boolean fits = true;
    for (int column : unnamed) {
      fits &= chunk.isBlank(chunk.field(row, column));
    }
    for (int column = columns.size(); column < chunk.width(row); column++) {
      fits &= chunk.isBlank(chunk.field(row, column));
    }
    return fits || ignoresExtra;
  }

  private String describeMisfit(int width) {
    return "the row has "
        + width
        + (width == 1 ? " field" : " fields")
        + ", and the header names "
        + (columns.size() - unnamed.length)
        + (width < columns.size() ? "" : ". --ignore-extra-columns drops the others");
  }
}
