package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.RowBuffer;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;

/// Sorted runs of rows in a temporary file, which is gone once it is closed. A row is its ids and
/// then its weight.
final class SortedRuns implements AutoCloseable {
  private static final int BUFFER_ROWS = 256;

  private final Worker worker;
  private final int width;
  private final Account account;
  private final FileChannel file;
  private final List<Cursor> cursors = new ArrayList<>();
  private long length;

  SortedRuns(Worker worker, int columns, Account account) {
    this.worker = worker;
    this.width = columns + 1;
    this.account = account;
    try {
      Path path = Files.createTempFile(worker.run().temporaryDirectory(), "kindred-sort", null);
      this.file =
          FileChannel.open(
              path,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(worker, e);
    }
    worker.run().closeAtEnd(file);
  }

  void add(RowBuffer rows) {
    long start = length;
    ByteBuffer buffer = ByteBuffer.allocate(16 * BUFFER_ROWS * width * Long.BYTES);
    long[] weights = rows.weights();
    for (int row = 0; row < rows.size(); row++) {
      for (int column = 0; column < width - 1; column++) {
        buffer.putLong(rows.column(column)[row]);
      }
      buffer.putLong(weights == null ? 1 : weights[row]);
      if (!buffer.hasRemaining() || row == rows.size() - 1) {
        write(buffer.flip());
        buffer.clear();
      }
    }
    account.charge((long) BUFFER_ROWS * width * Long.BYTES);
    cursors.add(new Cursor(cursors.size(), start, length));
  }

  /// Fills the columns and weights with the rows in order, and calls `send` with each count.
  void merge(Comparator<long[]> order, long[][] columns, long[] weights, IntPredicate send) {
    Comparator<Cursor> byRow =
        Comparator.<Cursor, long[]>comparing(cursor -> cursor.row, order)
            .thenComparingInt(cursor -> cursor.number);
    PriorityQueue<Cursor> queue = new PriorityQueue<>(byRow);
    cursors.stream().filter(Cursor::advance).forEach(queue::add);
    int size = 0;
    Cursor least = queue.poll();
    while (least != null) {
      for (int column = 0; column < columns.length; column++) {
        columns[column][size] = least.row[column];
      }
      weights[size++] = least.row[width - 1];
      if (size == weights.length) {
        size = 0;
        if (!send.test(weights.length)) {
          return;
        }
      }
      Cursor rival = queue.peek();
      if (!least.advance()) {
        least = queue.poll();
      } else if (rival != null && byRow.compare(rival, least) < 0) {
        queue.add(least);
        least = queue.poll();
      }
    }
    boolean _ = send.test(size);
  }

  private void write(ByteBuffer buffer) {
    worker.checkCancelled();
    try {
      while (buffer.hasRemaining()) {
        length += file.write(buffer, length);
      }
    } catch (IOException e) {
      throw failure(worker, e);
    }
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failure(worker, e);
    }
  }

  private static KindredException failure(Worker worker, IOException cause) {
    return new KindredException(
        "Cannot sort on disk in " + worker.run().temporaryDirectory() + ": " + cause.getMessage(),
        cause);
  }

  private final class Cursor {
    final int number;
    final long[] row = new long[width];
    private final ByteBuffer buffer =
        ByteBuffer.allocate(BUFFER_ROWS * width * Long.BYTES).limit(0);
    private final long end;
    private long position;

    Cursor(int number, long start, long end) {
      this.number = number;
      this.position = start;
      this.end = end;
    }

    boolean advance() {
      if (!buffer.hasRemaining()) {
        if (position == end) {
          return false;
        }
        fill();
      }
      for (int column = 0; column < width; column++) {
        row[column] = buffer.getLong();
      }
      return true;
    }

    private void fill() {
      buffer.clear().limit((int) Math.min(buffer.capacity(), end - position));
      try {
        while (buffer.hasRemaining()) {
          int read = file.read(buffer, position);
          if (read < 0) {
            throw new IOException("the file was cut short");
          }
          position += read;
        }
      } catch (IOException e) {
        throw failure(worker, e);
      }
      buffer.flip();
    }
  }
}
