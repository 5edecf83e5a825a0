package dev.kindred.engine;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import org.jspecify.annotations.Nullable;

/// A batch of result rows, which lasts only for the call that it is passed to. Columns are numbered
/// as in the query.
public interface Rows {
  int size();

  /// A column's ids, of which the first [#size] count. [Dictionary#NONE] is unbound. Within one
  /// run, equal ids mean equal terms. A computed term may come again under another id.
  long[] column(int index);

  /// How many times in succession the row occurs: at least once.
  long repeats(int row);

  /// The term of an id from this column, in a buffer that callers must not change and that the
  /// column's next call reuses.
  TermBuffer decode(int column, long id);

  /// The terms in a row's first columns, with null where one is unbound.
  default @Nullable Term[] terms(int row, int columns) {
    @Nullable Term[] terms = new Term[columns];
    for (int column = 0; column < columns; column++) {
      long id = column(column)[row];
      terms[column] = id == Dictionary.NONE ? null : decode(column, id).toTerm();
    }
    return terms;
  }
}
