package dev.kindred.propertygraph.csv;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/// Some files that share the header at the start of the first.
///
/// @param names the labels of all their nodes, or the type of the relationships that give none
public record Source(List<String> names, List<Path> files) {
  /// Reads `[NAME[:NAME]...=]FILE[,FILE]...`, with files relative to a folder.
  public static Source parse(String argument, Path folder) {
    int equals = Files.exists(folder.resolve(argument)) ? -1 : argument.indexOf('=');
    List<String> names =
        Stream.of(argument.substring(0, Math.max(0, equals)).split(":", -1))
            .filter(name -> !name.isEmpty())
            .toList();
    return new Source(
        names,
        Stream.of(argument.substring(equals + 1).split(",", -1))
            .flatMap(file -> matching(folder.resolve(file)).stream())
            .toList());
  }

  /// The file, or if there is none the files whose names its own matches as a regular expression.
  private static List<Path> matching(Path file) {
    if (Files.exists(file)) {
      return List.of(file);
    }
    try (Stream<Path> siblings =
        Files.list(Objects.requireNonNull(file.toAbsolutePath().getParent()))) {
      List<Path> found =
          siblings
              .filter(each -> each.getFileName().toString().matches(file.getFileName().toString()))
              .sorted()
              .toList();
      return found.isEmpty() ? List.of(file) : found;
    } catch (IOException | PatternSyntaxException _) {
      // Reading it says that there is no such file.
      return List.of(file);
    }
  }
}
