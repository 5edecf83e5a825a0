package dev.kindred.server.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/// A request's body: in memory, or in a temporary file if it is a large upload.
final class Body implements AutoCloseable {
  private static final int UPLOAD_MEMORY_BYTES = 1 << 20;

  private static final long MAX_TOTAL_BYTES = Runtime.getRuntime().maxMemory() / 8;

  private final AtomicLong total;
  private final AtomicLong counted = new AtomicLong();
  private final boolean upload;
  private final long limit;
  private byte[] bytes = {};
  private int length;
  private @Nullable FileChannel file;

  /// A body whose memory counts in `total`, with that of the server's other requests.
  Body(boolean upload, long limit, AtomicLong total) {
    this.total = total;
    this.upload = upload;
    this.limit = limit;
  }

  /// Whether a body of some length may be sent.
  boolean allows(long size) {
    return upload || size <= limit;
  }

  void append(ByteBuf content) throws IOException {
    int more = content.readableBytes();
    if (upload && file == null && length + more > UPLOAD_MEMORY_BYTES) {
      file =
          FileChannel.open(
              Files.createTempFile("kindred-upload", null),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      write(Unpooled.wrappedBuffer(bytes, 0, length), file);
    }
    if (file != null) {
      write(content, file);
      return;
    }
    counted.addAndGet(more);
    // Short requests still pass when long ones have taken all the room.
    if (total.addAndGet(more) > Math.max(limit, MAX_TOTAL_BYTES) && length + more > 1 << 16) {
      throw new HttpException(
          HttpResponseStatus.SERVICE_UNAVAILABLE,
          "The requests that are waiting fill their limit of an eighth of the heap (-Xmx)");
    }
    if (length + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(length + more, length + length / 2));
    }
    content.readBytes(bytes, length, more);
    length += more;
  }

  private static void write(ByteBuf content, FileChannel channel) throws IOException {
    while (content.isReadable()) {
      content.readBytes(channel, content.readableBytes());
    }
  }

  byte[] bytes() {
    return bytes;
  }

  /// The length of what is in memory.
  int length() {
    return length;
  }

  InputStream open() throws IOException {
    return file == null
        ? new ByteArrayInputStream(bytes, 0, length)
        : Channels.newInputStream(file.position(0));
  }

  @Override
  public void close() {
    total.addAndGet(-counted.getAndSet(0));
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
