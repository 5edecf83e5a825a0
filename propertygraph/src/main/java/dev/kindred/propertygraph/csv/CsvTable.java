package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.store.KindredException;
import dev.kindred.store.load.Workers;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Reads the rows under one header on several threads. The outcome is that of reading them in
/// order, and so is the fault that it throws.
final class CsvTable {
  private final ChunkReader chunks;
  private final ImportOptions options;

  /// The chunk whose turn it is, and the line at which it starts unless it starts a file.
  private long turn;

  private long line;
  private long failedChunk = Long.MAX_VALUE;
  private @Nullable Throwable failure;

  /// Takes each of one thread's chunks in three steps, and leaves faults in the chunk.
  interface Handler {
    /// Runs beside other threads.
    void prepare(Chunk chunk);

    /// Runs for one chunk at a time, in the order of the files.
    void settle(Chunk chunk);

    /// Runs beside other threads.
    default void finish(Chunk chunk) {}
  }

  CsvTable(ChunkReader chunks, ImportOptions options) {
    this.chunks = chunks;
    this.options = options;
  }

  /// @param onHeader gives what makes each thread's handler, or throws an
  ///   [IllegalArgumentException] that says what is wrong
  void read(int threads, Function<Header, Supplier<Handler>> onHeader) {
    Chunk first = new Chunk();
    int row = findHeader(first);
    Header header;
    Supplier<Handler> handlers;
    Handler handler;
    try {
      header = Header.read(first, row, options);
      handlers = onHeader.apply(header);
      handler = handlers.get();
    } catch (IllegalArgumentException | StatementException e) {
      throw new KindredException(first.describe(row, String.valueOf(e.getMessage())), e);
    }
    handle(first, row + 1, header, handler);
    if (chunks.hasNext()) {
      Workers.run(threads, threads, () -> _ -> work(header, handlers));
    }
    switch (failure) {
      case RuntimeException thrown -> throw thrown;
      case Error thrown -> throw thrown;
      case null, default -> {}
    }
  }

  /// Reads up to the first row that is not blank, and returns its number in the chunk.
  private int findHeader(Chunk chunk) {
    while (chunks.isInFirstFile() && chunks.next(chunk)) {
      boolean _ = awaitTurn(chunk);
      for (int row = 0; row < chunk.rows; row++) {
        if (!Header.isBlank(chunk, row)) {
          return row;
        }
      }
      chunk.throwFault();
      endTurn(chunk);
    }
    throw new KindredException(chunk.file + " is empty, and should start with a header");
  }

  private void work(Header header, Supplier<Handler> handlers) {
    Handler handler = handlers.get();
    Chunk chunk = new Chunk();
    try {
      while (chunks.next(chunk)) {
        handle(chunk, 0, header, handler);
      }
    } catch (RuntimeException | Error e) {
      fail(chunk, e);
    }
  }

  private void handle(Chunk chunk, int firstRow, Header header, Handler handler) {
    header.keepDataRows(chunk, firstRow);
    handler.prepare(chunk);
    if (awaitTurn(chunk)) {
      handler.settle(chunk);
      if (!chunk.hasFault()) {
        endTurn(chunk);
      }
      handler.finish(chunk);
      chunk.throwFault();
    }
  }

  /// Returns false if an earlier chunk has failed.
  private synchronized boolean awaitTurn(Chunk chunk) {
    while (turn < chunk.sequence && failedChunk > chunk.sequence) {
      try {
        wait();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new KindredException("Interrupted while reading " + chunk.file, e);
      }
    }
    chunk.firstLine = chunk.startsFile ? 1 : line;
    return failedChunk > chunk.sequence;
  }

  private synchronized void endTurn(Chunk chunk) {
    line = chunk.firstLine + chunk.lines;
    turn++;
    notifyAll();
  }

  private void fail(Chunk chunk, Throwable thrown) {
    synchronized (this) {
      if (chunk.sequence < failedChunk) {
        failedChunk = chunk.sequence;
        failure = thrown;
      }
      notifyAll();
    }
    chunks.close();
  }
}
