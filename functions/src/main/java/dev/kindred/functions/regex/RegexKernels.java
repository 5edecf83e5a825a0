package dev.kindred.functions.regex;

import dev.kindred.algebra.Evaluation;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Type;
import dev.kindred.functions.kernel.Kernel;
import org.jspecify.annotations.Nullable;

/// REGEX and REPLACE with constant patterns, on a column of text.
final class RegexKernels {
  private RegexKernels() {}

  static Kernel matching(Regex regex) {
    return new OnStrings<Searcher>(Type.BOOLEAN) {
      @Override
      Searcher newTool(Evaluation evaluation) {
        return new Searcher(regex, evaluation);
      }

      @Override
      void apply(Searcher searcher, Column text, int row, Column result) {
        result.values()[row] =
            searcher.isFoundIn(text.bytes(), text.start(row), text.end(row)) ? 1 : 0;
      }
    };
  }

  static Kernel replacing(Replacement replacement) {
    return new OnStrings<Replacer>(Type.TEXT) {
      @Override
      Replacer newTool(Evaluation evaluation) {
        return new Replacer(replacement, evaluation);
      }

      @Override
      void apply(Replacer replacer, Column text, int row, Column result) {
        int length = replacer.replace(text.bytes(), text.start(row), text.end(row));
        result.setText(row, result.append(replacer.result(), 0, length), text.details()[row]);
      }
    };
  }

  /// Applies a tool, which it makes on first use, to each row that is a string.
  private abstract static class OnStrings<T> implements Kernel {
    private final Type resultType;
    private @Nullable T kept;

    OnStrings(Type resultType) {
      this.resultType = resultType;
    }

    abstract T newTool(Evaluation evaluation);

    abstract void apply(T tool, Column text, int row, Column result);

    @Override
    public void apply(Column[] arguments, Column result) {
      Column text = arguments[0];
      if (text.type() != Type.TEXT) {
        return;
      }
      T tool = kept == null ? newTool(result.workspace().evaluation()) : kept;
      kept = tool;
      HeadTable heads = result.workspace().heads();
      result.begin(resultType, arguments);
      for (int row = 0; row < result.size(); row++) {
        if (!text.isOdd(row) && heads.isString(text.details()[row])) {
          apply(tool, text, row, result);
        } else {
          result.defer(row);
        }
      }
    }

    @Override
    public boolean readsText() {
      return true;
    }
  }
}
