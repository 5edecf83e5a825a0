package dev.kindred.store;

import dev.kindred.store.file.Disk;
import dev.kindred.store.log.QuadBytes;
import dev.kindred.store.term.TermBuffer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Quads that are put aside and read back once: in memory while they are few, and then in a
/// temporary file. Many threads may add at once.
public final class HeldQuads implements QuadSink, AutoCloseable {
  private static final int MEMORY_BYTES = 1 << 20;

  private final Path directory;
  private final QuadBytes latest = new QuadBytes();
  private final List<Integer> lengths = new ArrayList<>();
  private @Nullable FileChannel file;

  public HeldQuads(Path temporaryDirectory) {
    this.directory = temporaryDirectory;
  }

  @Override
  public synchronized void add(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
    latest.add(subject, predicate, object, graph);
    if (latest.length() < MEMORY_BYTES) {
      return;
    }
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile(directory, "kindred-quads", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      lengths.add(latest.length());
      Disk.write(file, ByteBuffer.wrap(latest.take()), file.size());
    } catch (IOException e) {
      throw Disk.failure("write a temporary file in", directory, e);
    }
  }

  /// Gives the quads to a sink, in the order that they came.
  public synchronized void writeTo(QuadSink sink) {
    try {
      if (file != null) {
        InputStream input = Channels.newInputStream(file.position(0));
        for (int length : lengths) {
          QuadBytes.read(input.readNBytes(length), sink);
        }
      }
    } catch (IOException e) {
      throw Disk.failure("read a temporary file in", directory, e);
    }
    QuadBytes.read(latest.take(), sink);
  }

  @Override
  public synchronized void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw Disk.failure("remove a temporary file in", directory, e);
    }
  }
}
