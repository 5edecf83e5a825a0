package dev.kindred.store.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/// Writes a new [StoreFile]. It writes by calls and never through a mapping, so that a full disk is
/// an exception and not a fault.
public final class StoreFileWriter implements AutoCloseable {
  private final Path path;
  private final OpenFile file;
  private final int blockShift;
  private final AtomicLong size = new AtomicLong();
  private final List<Output> outputs = new ArrayList<>();
  private final Output envelope;

  public StoreFileWriter(Disk disk, Path path, FileRole role, long stamp) {
    this(disk, path, role, stamp, StoreFile.BLOCK_SHIFT);
  }

  /// @param blockShift each checksum covers two to this power bytes
  public StoreFileWriter(Disk disk, Path path, FileRole role, long stamp, int blockShift) {
    this.path = path;
    this.blockShift = blockShift;
    try {
      file = disk.open(path, Disk.Mode.CREATE);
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

  void write(byte[] bytes, int length, long offset) {
    try {
      file.write(offset, bytes, 0, length);
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }

  /// Ends the file with its root record, checksums and footer, once all other threads have
  /// finished.
  public synchronized void finish(RecordWriter root, boolean sync) {
    long rootOffset = root.writeTo(envelope);
    outputs.forEach(Output::flush);
    long contentEnd = size.get();
    byte[] block = new byte[(int) Math.min(1 << blockShift, contentEnd)];
    try {
      for (long offset = 0; offset < contentEnd; offset += block.length) {
        int length = (int) Math.min(block.length, contentEnd - offset);
        file.readFully(offset, block, length);
        envelope.reserve(Integer.BYTES);
        envelope.put(Bytes.checksum(block, length), Integer.BYTES);
      }
      ByteBuffer footer =
          ByteBuffer.allocate(StoreFile.FOOTER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
      footer.putLong(contentEnd).putInt(blockShift).putLong(rootOffset);
      footer.putLong(envelope.reserve(footer.capacity()) + footer.capacity());
      footer.putInt(Bytes.checksum(footer.array(), footer.position()));
      envelope.put(footer.array(), 0, footer.capacity());
      envelope.flush();
      if (sync) {
        file.sync();
      }
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }
}
