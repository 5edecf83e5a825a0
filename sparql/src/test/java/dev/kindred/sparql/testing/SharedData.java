package dev.kindred.sparql.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.junit.jupiter.api.Assumptions;
import org.tukaani.xz.XZInputStream;

/// The folder of benchmark data and W3C suites beside the checkout. A test that needs it is skipped
/// without it, unless the build requires it.
public final class SharedData {
  private SharedData() {}

  public static Path file(String name) {
    Path file = Path.of(System.getProperty("kindred.shared", "../../shared"), name);
    if (Boolean.getBoolean("kindred.shared.required")) {
      assertThat(file).exists();
    }
    Assumptions.assumeTrue(Files.exists(file), () -> file + " is absent");
    return file;
  }

  /// A file of the W3C suites.
  public static Path w3c(String name) {
    return unpacked("w3c-tests.tar.xz").resolve("w3c").resolve(name);
  }

  /// The folder in the build that an archive is unpacked into, once.
  public static synchronized Path unpacked(String name) {
    Path archive = file("data/" + name);
    Path folder = Path.of("target", "suites").toAbsolutePath();
    Path done = folder.resolve(name + ".unpacked");
    // Locked, because a module's tests run in several JVMs.
    try (FileChannel guard =
            FileChannel.open(
                Files.createDirectories(folder).resolve("lock"),
                StandardOpenOption.CREATE,
                StandardOpenOption.WRITE);
        FileLock _ = guard.lock()) {
      if (!Files.exists(done)) {
        unpack(archive, folder);
        Files.createFile(done);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return folder;
  }

  private static void unpack(Path archive, Path folder) throws IOException {
    try (TarArchiveInputStream tar =
        new TarArchiveInputStream(
            new XZInputStream(new BufferedInputStream(Files.newInputStream(archive))))) {
      for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
        if (!entry.isDirectory()) {
          Path file = entry.resolveIn(folder);
          Files.createDirectories(file.getParent());
          Files.copy(tar, file, StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
  }
}
