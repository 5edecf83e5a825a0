package dev.kindred.cli;

import dev.kindred.formats.output.ByteOutput;
import dev.kindred.store.KindredException;
import dev.kindred.store.file.Disk;
import dev.kindred.store.file.OpenFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/// Writes to standard output or to a file, which appears only once it is whole.
final class OutputFile {
  private OutputFile() {}

  static void write(@Nullable Path path, Terminal terminal, Consumer<ByteOutput> content)
      throws IOException {
    if (path == null || path.toString().equals("-")) {
      write(terminal.out(), content);
      return;
    }
    if (path.toString().matches(".*\\.(bz2|xz|zst)") || Files.isDirectory(path)) {
      throw new KindredException(
          "Cannot write " + path + ": name a plain file, or one that ends in .gz");
    }
    boolean device = Files.exists(path) && !Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS);
    Path draft = device ? path : path.resolveSibling(path.getFileName() + ".part");
    try {
      try (OutputStream file = Files.newOutputStream(draft);
          OutputStream stream =
              path.toString().endsWith(".gz") ? new GZIPOutputStream(file, 1 << 16) : file) {
        write(stream, content);
      }
      if (!device) {
        // A dump may be somebody's only backup.
        Disk disk = Disk.local();
        try (OpenFile whole = disk.open(draft, Disk.Mode.WRITE)) {
          whole.sync();
        }
        disk.rename(draft, path);
        try {
          disk.syncFolder(path.toAbsolutePath().resolveSibling("."));
        } catch (IOException e) {
          if (!Disk.isUnsyncable(e)) {
            throw e;
          }
        }
      }
    } finally {
      if (!device) {
        Files.deleteIfExists(draft);
      }
    }
  }

  private static void write(OutputStream stream, Consumer<ByteOutput> content) {
    ByteOutput bytes = new ByteOutput(stream);
    content.accept(bytes);
    bytes.flush();
  }
}
