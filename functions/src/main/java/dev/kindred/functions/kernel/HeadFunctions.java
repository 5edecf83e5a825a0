package dev.kindred.functions.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Reading;
import dev.kindred.functions.column.Type;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;

/// The functions of a term's sort, language and datatype. They run once for each run of rows that
/// share those, and decode nothing.
enum HeadFunctions implements Kernel {
  IS_IRI,
  IS_BLANK,
  IS_LITERAL,
  LANG,
  DATATYPE;

  @Override
  public Reading reading() {
    return Reading.HEAD;
  }

  @Override
  public void apply(Column[] arguments, Column result) {
    Column term = arguments[0];
    if (term.type() != Type.TEXT) {
      return;
    }
    boolean tests = compareTo(IS_LITERAL) <= 0;
    result.begin(tests ? Type.BOOLEAN : Type.TEXT, arguments);
    int last = HeadTable.ABSENT;
    long value = 0;
    for (int row = 0; row < result.size(); row++) {
      if (term.details()[row] != last) {
        last = term.details()[row];
        value = valueOf(last, result);
      }
      result.setText(row, value, this == DATATYPE ? HeadTable.IRI : 0);
    }
  }

  /// A truth value, a slice, or -1 to defer.
  private long valueOf(int head, Column result) {
    HeadTable heads = result.workspace().heads();
    boolean literal = head != HeadTable.IRI && head != HeadTable.BLANK_NODE;
    return switch (this) {
      case IS_IRI -> head == HeadTable.IRI ? 1 : 0;
      case IS_BLANK -> head == HeadTable.BLANK_NODE ? 1 : 0;
      case IS_LITERAL -> literal ? 1 : 0;
      case LANG -> literal ? language(heads.bytes(head), result) : -1;
      case DATATYPE -> {
        TermBuffer empty = new TermBuffer();
        empty.append(heads.bytes(head), 0, heads.bytes(head).length);
        byte[] iri =
            empty.toTerm() instanceof Term.Literal typed ? typed.datatype().getBytes(UTF_8) : null;
        yield iri == null ? -1 : result.append(iri, 0, iri.length);
      }
    };
  }

  /// A language ends at its direction, or at the end of the head.
  private static long language(byte[] head, Column result) {
    int end = 1;
    while (head[0] == TermBuffer.TAGGED
        && head[end] != 0
        && (head[end] != '-' || head[end + 1] != '-')) {
      end++;
    }
    return result.append(head, 1, end);
  }
}
