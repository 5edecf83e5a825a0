package dev.kindred.store.generation;

import dev.kindred.store.file.FileRole;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;

/// Names a generation.
///
/// @param number counts a store's generations. Zero is the empty store, which has no files.
/// @param stamp a random number in each file's header, which exposes a file from elsewhere
public record GenerationId(long number, long stamp) {
  public static final GenerationId EMPTY = new GenerationId(0, 0);

  /// A new generation, with a stamp of its own.
  public static GenerationId fresh(long number) {
    return new GenerationId(number, ThreadLocalRandom.current().nextLong());
  }

  public Path file(Path directory, FileRole role) {
    return directory.resolve(number + "." + role.extension());
  }
}
