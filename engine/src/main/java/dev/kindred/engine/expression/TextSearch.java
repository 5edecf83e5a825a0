package dev.kindred.engine.expression;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.algebra.Expression;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.TermBuffer;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/// Looks for text in the dictionary's bytes. In UTF-8 a match of bytes is a match of characters.
final class TextSearch implements Evaluator {
  private static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED;
  private static final long ONES = 0x0101010101010101L;

  private final Worker worker;
  private final Terms terms;
  private final Expression.Place place;
  private final byte[] text;
  private final Evaluator operand;
  private final long[] results;

  TextSearch(Worker worker, Expression.TextTest test, Evaluator operand) {
    this.worker = worker;
    this.terms = worker.terms();
    this.place = test.place();
    this.text = test.text().getBytes(UTF_8);
    this.operand = operand;
    this.results = new long[worker.capacity()];
  }

  @Override
  public long[] evaluate(Batch batch) {
    long[] ids = operand.evaluate(batch);
    terms.expect(ids, batch.size());
    for (int row = 0; row < batch.size(); row++) {
      results[row] = row > 0 && ids[row] == ids[row - 1] ? results[row - 1] : test(ids[row]);
    }
    return results;
  }

  private long test(long id) {
    TermBuffer term = id == Dictionary.NONE ? null : terms.decode(id);
    if (term == null || (term.tag() != TermBuffer.STRING && term.tag() != TermBuffer.TAGGED)) {
      return Dictionary.NONE;
    }
    int first = term.textStart();
    int last = term.length() - text.length;
    return terms.truth(
        first <= last
            && switch (place) {
              case START -> matches(term.bytes(), first);
              case END -> matches(term.bytes(), last);
              case ANYWHERE -> text.length == 0 || contains(term.bytes(), first, last);
            });
  }

  /// Tests eight places at a time for the text's first and last bytes, and only then for the rest.
  private boolean contains(byte[] bytes, int first, int last) {
    MemorySegment segment = MemorySegment.ofArray(bytes);
    long head = (text[0] & 0xFF) * ONES;
    long tail = (text[text.length - 1] & 0xFF) * ONES;
    int position = first;
    for (; position + Long.BYTES - 1 <= last; position += Long.BYTES) {
      long differences =
          (segment.get(WORD, position) ^ head)
              | (segment.get(WORD, position + text.length - 1L) ^ tail);
      boolean anyZero = ((differences - ONES) & ~differences & (ONES << 7)) != 0;
      if (anyZero && matchesAny(bytes, position, position + Long.BYTES - 1)) {
        return true;
      }
    }
    return matchesAny(bytes, position, last);
  }

  private boolean matchesAny(byte[] bytes, int first, int last) {
    if (text.length > 256 || (first & 0xFFFF) > 0xFFF0) {
      worker.checkCancelled();
    }
    for (int position = first; position <= last; position++) {
      if (bytes[position] == text[0] && matches(bytes, position)) {
        return true;
      }
    }
    return false;
  }

  private boolean matches(byte[] bytes, int position) {
    return Arrays.equals(bytes, position, position + text.length, text, 0, text.length);
  }
}
