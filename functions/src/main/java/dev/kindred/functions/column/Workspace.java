package dev.kindred.functions.column;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;

/// What the columns of one thread share.
///
/// @param capacity the most rows in a column
public record Workspace(
    int capacity, Evaluation evaluation, Dialect dialect, TermSource terms, HeadTable heads) {
  /// Gives the terms of ids.
  public interface TermSource {
    /// In a buffer that the next call reuses.
    TermBuffer decode(long id);

    Term term(long id);
  }
}
