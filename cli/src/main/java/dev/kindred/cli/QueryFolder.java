package dev.kindred.cli;

import dev.kindred.store.KindredException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.SequencedMap;
import java.util.stream.Stream;

/// Reads a folder of queries.
final class QueryFolder {
  private QueryFolder() {}

  /// The texts of its `.rq` files, by name.
  static SequencedMap<String, String> read(Path folder) throws IOException {
    return read(folder, ".rq");
  }

  /// The texts of its files that have an extension, by name.
  static SequencedMap<String, String> read(Path folder, String extension) throws IOException {
    SequencedMap<String, String> texts = new LinkedHashMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file :
          files.filter(each -> each.toString().endsWith(extension)).sorted().toList()) {
        texts.put(
            file.getFileName().toString().replaceFirst("\\.\\w+$", ""),
            TextSource.decode(Files.readAllBytes(file), file));
      }
    }
    if (texts.isEmpty()) {
      throw new KindredException(folder + " has no " + extension + " file");
    }
    return texts;
  }
}
