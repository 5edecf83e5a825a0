package dev.kindred.store.file;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/// Writes a new [StoreFile]. It writes through a channel and never a mapping, so that a full disk
/// is an exception and not a fault.
public final class StoreFileWriter implements AutoCloseable {
  private final Path path;
  private final FileChannel channel;
  private final AtomicLong size = new AtomicLong();
  private final List<Output> outputs = new ArrayList<>();
  private final Output envelope;

  public StoreFileWriter(Path path, FileRole role, long stamp) {
    this.path = path;
    try {
      channel =
          FileChannel.open(
              path,
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw Disk.failure("create", path, e);
    }
    envelope = newOutput();
    envelope.reserve(StoreFile.HEADER_BYTES);
    envelope.put(role.magic(), Integer.BYTES);
    envelope.put(StoreFile.FORMAT_VERSION, Integer.BYTES);
    envelope.put(stamp, Long.BYTES);
  }

  public synchronized Output newOutput() {
    Output output = new Output(this);
    outputs.add(output);
    return output;
  }

  long reserve(long count) {
    return size.getAndAdd(count);
  }

  void write(ByteBuffer bytes, long offset) {
    try {
      Disk.write(channel, bytes, offset);
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }

  /// Ends the file with its root record and footer, once all other threads have finished.
  public synchronized void finish(RecordWriter root, boolean sync) {
    long rootOffset = root.writeTo(envelope);
    long total = envelope.reserve(StoreFile.FOOTER_BYTES) + StoreFile.FOOTER_BYTES;
    envelope.put(rootOffset, Long.BYTES);
    envelope.put(total, Long.BYTES);
    outputs.forEach(Output::flush);
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment written =
          channel.map(FileChannel.MapMode.READ_ONLY, 0, total - Integer.BYTES, arena);
      envelope.put(Bytes.checksum(written), Integer.BYTES);
      envelope.flush();
      if (sync) {
        channel.force(true);
      }
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }
}
