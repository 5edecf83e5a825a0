package dev.kindred.sparql.input;

import dev.kindred.store.term.TermCheck;
import org.jspecify.annotations.Nullable;

/// Something wrong in a file, at a line and a column that are zero if unknown.
final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1;

  final long line;
  final long column;

  Fault(long line, long column, @Nullable String cause) {
    super(cause, null, false, false);
    this.line = line;
    this.column = column;
  }

  Fault atLine(long newLine) {
    return new Fault(newLine, column, getMessage());
  }

  String describe(String file) {
    return file
        + (line > 0 ? ", line " + line : "")
        + (line > 0 && column > 0 ? ", column " + column : "")
        + ": "
        + getMessage();
  }

  static Fault of(TermCheck.RefusedException refusal) {
    return new Fault(0, 0, refusal.reason());
  }

  static Fault termTooLong(int limit) {
    return of(TermCheck.tooLong(limit));
  }

  static Fault nestedTooDeeply(long line, long column, int limit) {
    return new Fault(line, column, TermCheck.tooDeep(limit).reason());
  }
}
