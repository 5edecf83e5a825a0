package dev.kindred.engine.relational;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.PassingTerms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.expression.ColumnEvaluator;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Type;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.TermBuffer;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/// GROUP_CONCAT, on bytes. The pieces of all groups lie in one array as they came, and each
/// remembers the one before it in its group.
final class Concatenations implements GroupValues {
  private final Worker worker;
  private final Account account;
  private final byte[] separator;
  private final ColumnEvaluator argument;
  private final @Nullable Results results;
  private final BitSet failed = new BitSet();
  private final TermBuffer buffer = new TermBuffer();
  private byte[] bytes = {};

  /// Where each piece ends. Piece zero is empty, and stands for none.
  private int[] ends = {0};

  private int[] previous = {0};
  private int pieces = 1;
  private int[] lastPieces = {};

  /// Where a batch of results lies that needs no lasting ids.
  record Results(Column column, PassingTerms.Source source) {
    static @Nullable Results open(Worker worker) {
      return worker
          .run()
          .passing()
          .open(worker.capacity())
          .map(source -> new Results(new Column(worker.workspace()), source))
          .orElse(null);
    }
  }

  Concatenations(
      Worker worker,
      Account account,
      String separator,
      ColumnEvaluator argument,
      @Nullable Results results) {
    this.results = results;
    this.worker = worker;
    this.account = account;
    this.separator = separator.getBytes(UTF_8);
    this.argument = argument;
  }

  @Override
  public void reserve(int groups) {
    lastPieces = account.grow(lastPieces, groups);
  }

  @Override
  public void add(int @Nullable [] groups, Batch batch) {
    Column texts = argument.evaluate(batch);
    for (int row = 0; row < batch.size(); row++) {
      int group = groups == null ? 0 : groups[row];
      if (!texts.isOdd(row) && texts.details()[row] != HeadTable.BLANK_NODE) {
        append(group, texts.bytes(), texts.start(row), texts.end(row), batch.weight(row));
        continue;
      }
      TermBuffer term = texts.isNull(row) ? null : texts.encode(row, buffer);
      if (term == null || term.tag() == TermBuffer.BLANK_NODE || term.tag() == TermBuffer.TRIPLE) {
        failed.set(group);
      } else {
        append(group, term.bytes(), term.textStart(), term.length(), batch.weight(row));
      }
    }
  }

  /// Adds a piece: some times the separator and a text.
  private void append(int group, byte[] text, int from, int to, long times) {
    int end = ends[pieces - 1];
    int length = separator.length + to - from;
    long repeats = length == 0 ? 0 : Math.min(times, Integer.MAX_VALUE);
    if (repeats > 1) {
      worker.run().control().checkRoom(repeats * length);
    }
    bytes = account.grow(bytes, end + repeats * length);
    for (long repeat = 0; repeat < repeats; repeat++, end += length) {
      System.arraycopy(separator, 0, bytes, end, separator.length);
      System.arraycopy(text, from, bytes, end + separator.length, to - from);
    }
    ends = account.grow(ends, pieces + 1L);
    previous = account.grow(previous, pieces + 1L);
    ends[pieces] = end;
    previous[pieces] = lastPieces[group];
    lastPieces[group] = pieces++;
  }

  /// A group's string, in the buffer.
  private TermBuffer join(int group) {
    int length = 0;
    for (int piece = lastPieces[group]; piece != 0; piece = previous[piece]) {
      length += ends[piece] - ends[piece - 1];
    }
    int position = 1 + Math.max(0, length - separator.length);
    byte[] into = buffer.resize(position);
    into[0] = TermBuffer.STRING;
    for (int piece = lastPieces[group]; piece != 0; piece = previous[piece]) {
      int start = ends[piece - 1] + (previous[piece] == 0 ? separator.length : 0);
      position -= ends[piece] - start;
      System.arraycopy(bytes, start, into, position, ends[piece] - start);
    }
    return buffer;
  }

  @Override
  public void absorb(GroupValues other, int[] mapping, int count) {
    Concatenations theirs = (Concatenations) other;
    theirs.failed.stream().forEach(group -> failed.set(mapping[group]));
    for (int group = 0; group < count; group++) {
      if (theirs.lastPieces[group] != 0) {
        TermBuffer joined = theirs.join(group);
        append(mapping[group], joined.bytes(), 1, joined.length(), 1);
      }
    }
  }

  @Override
  public void writeResults(int from, int count, IdWriter ids, long[] column) {
    if (results == null) {
      GroupValues.super.writeResults(from, count, ids, column);
      return;
    }
    Column texts = results.column();
    texts.clear(count);
    texts.begin(Type.TEXT);
    for (int row = 0; row < count; row++) {
      TermBuffer text = join(from + row);
      long slice = failed.get(from + row) ? -1 : texts.append(text.bytes(), 1, text.length());
      texts.setText(row, slice, HeadTable.STRING);
    }
    System.arraycopy(results.source().pass(texts), 0, column, 0, count);
    // A column holds only so much text.
    for (int row = 0; texts.anyOdd() && row < count; row++) {
      if (texts.isOdd(row)) {
        writeResult(from + row, ids, column, row);
      }
    }
  }

  @Override
  public void writeResult(int group, IdWriter ids, long[] column, int row) {
    if (failed.get(group)) {
      column[row] = Dictionary.NONE;
    } else {
      ids.write(join(group), column, row);
    }
  }
}
