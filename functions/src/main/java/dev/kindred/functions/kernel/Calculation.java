package dev.kindred.functions.kernel;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Reading;
import dev.kindred.functions.column.TermParser;
import dev.kindred.functions.column.Workspace;
import dev.kindred.store.term.Term;
import org.jspecify.annotations.Nullable;

/// Applies one function to columns: by its kernel where that can, and otherwise row by row.
public final class Calculation {
  /// About what a term takes on the heap, beside its text.
  private static final int TERM_BYTES = 100;

  private final ScalarFunction function;
  private final @Nullable Kernel kernel;
  private final Column result;
  private final TermParser parser;
  private final Reading wanted;

  /// @param wanted how the result will be read
  public Calculation(
      ScalarFunction function, @Nullable Kernel kernel, Workspace workspace, Reading wanted) {
    this.function = function;
    this.kernel = kernel;
    this.result = new Column(workspace);
    this.parser = new TermParser(workspace);
    this.wanted = wanted;
  }

  /// The results, in a column that the next call reuses.
  public Column apply(Column[] arguments, int rows) {
    result.clear(rows);
    if (kernel != null) {
      kernel.apply(arguments, result);
    }
    if (result.anyOdd()) {
      function.runBatch(() -> finishOddRows(arguments));
      result.settle();
    }
    return result;
  }

  private void finishOddRows(Column[] arguments) {
    Evaluation evaluation = result.workspace().evaluation();
    long held = 0;
    for (int row = 0, done = 0; row < result.size(); row++) {
      if (!result.isOdd(row)) {
        continue;
      }
      if (kernel != null && kernel.givesNull(row)) {
        result.defer(row);
        continue;
      }
      @Nullable Term[] terms = new Term[arguments.length];
      for (int index = 0; index < terms.length; index++) {
        terms[index] = arguments[index].term(row);
      }
      Term term = function.apply(terms, evaluation);
      parser.set(result, row, term, wanted);
      held +=
          TERM_BYTES
              + (term instanceof Term.Literal literal ? 2L * literal.lexicalForm().length() : 0);
      if (++done % 16 == 0) {
        evaluation.checkCancelled();
      }
      if (held > TERM_BYTES * 10_000) {
        evaluation.checkRoom(held);
      }
    }
  }
}
