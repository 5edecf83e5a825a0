package dev.kindred.formats.text;

import dev.kindred.store.term.TermCheck;
import org.jspecify.annotations.Nullable;

/// Something wrong in a file, at a line and a column that are zero if unknown.
public final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1;

  public final long line;
  public final long column;

  public Fault(long line, long column, @Nullable String cause) {
    super(cause, null, false, false);
    this.line = line;
    this.column = column;
  }

  public Fault atLine(long newLine) {
    return new Fault(newLine, column, getMessage());
  }

  public String describe(String file) {
    return file
        + (line > 0 ? ", line " + line : "")
        + (line > 0 && column > 0 ? ", column " + column : "")
        + ": "
        + getMessage();
  }

  public static Fault of(TermCheck.RefusedException refusal) {
    return new Fault(0, 0, refusal.reason());
  }

  public static Fault termTooLong(int limit) {
    return of(TermCheck.tooLong(limit));
  }

  public static Fault nestedTooDeeply(long line, long column, int limit) {
    return new Fault(line, column, TermCheck.tooDeep(limit).reason());
  }
}
