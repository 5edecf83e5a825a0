package dev.kindred.store.load;

import dev.kindred.store.file.OpenFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The quads as they arrived, in provisional numbers. Full blocks go to a temporary file. A quad is
/// its subject, predicate and object; if the predicate is complemented, its graph follows.
final class QuadSpool implements AutoCloseable {
  static final int DEFAULT_GRAPH = -1;
  private static final int BLOCK_BYTES = 1 << 18;
  private static final int QUAD_BYTES = 4 * Integer.BYTES;

  private final Scratch scratch;
  private final List<Appender> appenders = new ArrayList<>();
  private final List<Integer> blockLengths = new ArrayList<>();
  private @Nullable OpenFile file;

  interface Visitor {
    void visit(int subject, int predicate, int object, int graph);
  }

  /// Fills blocks, for one thread.
  final class Appender {
    private ByteBuffer block = newBlock(1 << 10);

    void add(int subject, int predicate, int object, int graph) {
      if (block.remaining() < QUAD_BYTES) {
        makeRoom();
      }
      block.putInt(subject).putInt(graph == DEFAULT_GRAPH ? predicate : ~predicate).putInt(object);
      if (graph != DEFAULT_GRAPH) {
        block.putInt(graph);
      }
    }

    private void makeRoom() {
      if (block.capacity() < BLOCK_BYTES) {
        block = newBlock(4 * block.capacity()).put(block.flip());
      } else {
        write(block.flip());
        block.clear();
      }
    }
  }

  QuadSpool(Scratch scratch) {
    this.scratch = scratch;
  }

  private static ByteBuffer newBlock(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  synchronized Appender newAppender() {
    appenders.add(new Appender());
    return appenders.getLast();
  }

  private synchronized void write(ByteBuffer block) {
    try {
      if (file == null) {
        file = scratch.openTemporary("quads");
      }
      file.write(
          (long) blockLengths.size() * BLOCK_BYTES,
          block.array(),
          block.arrayOffset(),
          block.limit());
      blockLengths.add(block.limit());
    } catch (IOException e) {
      throw scratch.failure(e);
    }
  }

  synchronized void forEach(Visitor visitor) {
    if (file != null) {
      byte[] bytes = new byte[BLOCK_BYTES];
      ByteBuffer block = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      for (int index = 0; index < blockLengths.size(); index++) {
        try {
          file.readFully((long) index * BLOCK_BYTES, bytes, blockLengths.get(index));
        } catch (IOException e) {
          throw scratch.failure(e);
        }
        visit(block.position(blockLengths.get(index)), visitor);
      }
    }
    for (Appender appender : appenders) {
      visit(appender.block, visitor);
    }
  }

  private static void visit(ByteBuffer block, Visitor visitor) {
    int end = block.position();
    int offset = 0;
    while (offset < end) {
      int predicate = block.getInt(offset + Integer.BYTES);
      boolean named = predicate < 0;
      visitor.visit(
          block.getInt(offset),
          named ? ~predicate : predicate,
          block.getInt(offset + 2 * Integer.BYTES),
          named ? block.getInt(offset + 3 * Integer.BYTES) : DEFAULT_GRAPH);
      offset += named ? QUAD_BYTES : QUAD_BYTES - Integer.BYTES;
    }
  }

  @Override
  public synchronized void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw scratch.failure(e);
    }
  }
}
