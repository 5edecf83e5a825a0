package dev.kindred.cypher.script;

/// A statement or a colon command, without its semicolon, and where it starts in its script.
record Piece(String text, int line, int column) {
  boolean isCommand() {
    return text.startsWith(":");
  }

  /// The text after as many blanks as put it at its place, so that a parser reports the script's
  /// lines and columns. A parser counts only line feeds.
  String atItsPlace() {
    return "\n".repeat(line - 1) + " ".repeat(column - 1) + text.replaceAll("\r(?!\n)", "\n");
  }
}
