package dev.kindred.store;

import dev.kindred.store.file.Disk;
import dev.kindred.store.file.OpenFile;
import dev.kindred.store.log.QuadBytes;
import dev.kindred.store.term.TermBuffer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/// Quads that are put aside and read back once: in memory while they are few, and then in a
/// temporary file. Many threads may add at once.
public final class HeldQuads implements QuadSink, AutoCloseable {
  private static final int MEMORY_BYTES = 1 << 20;

  private final Path directory;
  private final QuadBytes latest = new QuadBytes();
  private final List<Integer> lengths = new ArrayList<>();
  private @Nullable OpenFile file;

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
            Disk.local()
                .open(directory.resolve("kindred-quads-" + UUID.randomUUID()), Disk.Mode.TEMPORARY);
      }
      lengths.add(latest.length());
      file.write(file.size(), latest.take());
    } catch (IOException e) {
      throw Disk.failure("write a temporary file in", directory, e);
    }
  }

  /// Gives the quads to a sink, in the order that they came.
  public synchronized void writeTo(QuadSink sink) {
    try {
      if (file != null) {
        InputStream input = file.readFrom(0);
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
