package dev.kindred.functions.column;

/// What a kernel wants to know of an argument's terms. Less is quicker to read.
public enum Reading {
  /// Nothing: each row is odd, and only knows its term.
  TERM,
  /// The sort, language and datatype, as text that may be empty.
  HEAD,
  /// The head and the text, of numbers and times too.
  TEXT,
  /// The value, in whichever type most rows have.
  VALUE
}
