package dev.kindred.rpc.wire;

import dev.kindred.store.DamagedStoreException;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.file.Disk;
import dev.kindred.store.file.OpenFile;
import dev.kindred.store.file.StoreFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/// A small file that holds one message and its checksum, and is replaced in one step.
///
/// @param remedy what a user should do if it is damaged
public record KeptMessage(Disk disk, Path path, String remedy) {
  /// The message, or nothing if there is no file.
  public Optional<Decoder> read() {
    try {
      if (disk.status(path) == null) {
        return Optional.empty();
      }
      byte[] bytes;
      try (OpenFile file = disk.open(path, Disk.Mode.READ)) {
        bytes = file.readFrom(0).readAllBytes();
      }
      int length = bytes.length - Long.BYTES;
      if (length < Long.BYTES
          || new Decoder(bytes, length).number() != Bytes.checksum(bytes, length)) {
        throw new DamagedStoreException(path, "it does not match its checksum. " + remedy);
      }
      Decoder message = new Decoder(bytes);
      StoreFile.requireKnownVersion(path, message.count());
      return Optional.of(message);
    } catch (IOException e) {
      throw Disk.failure("read", path, e);
    }
  }

  public void write(Consumer<Encoder> writer) {
    Encoder message = new Encoder().number(StoreFile.FORMAT_VERSION);
    writer.accept(message);
    message.number(Bytes.checksum(message.toBytes(), message.length()));
    try {
      disk.replace(path, message.toBytes());
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }
}
