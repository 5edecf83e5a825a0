package dev.kindred.propertygraph.csv;

import dev.kindred.store.KindredException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/// Some files that share the header at the start of the first.
///
/// @param names the labels of all their nodes, or the type of the relationships that give none
public record Source(List<String> names, List<Path> files) {
  /// A comma that is not within a pattern's braces.
  private static final Pattern COMMA = Pattern.compile(",(?![^{]*})");

  private static final Pattern NUMBER = Pattern.compile("\\d{1,20}");

  /// How the name of a file that does not exist is read.
  public enum PatternStyle {
    /// As a regular expression, and if that matches nothing as a glob.
    AUTO,
    REGEX,
    GLOB,
    NONE
  }

  /// Reads `[NAME[:NAME]...=]FILE[,FILE]...`, with files relative to a folder.
  public static Source parse(String argument, Path folder) {
    return parse(argument, folder, PatternStyle.AUTO);
  }

  public static Source parse(String argument, Path folder, PatternStyle style) {
    int equals = Files.exists(folder.resolve(argument)) ? -1 : argument.indexOf('=');
    List<String> names =
        Stream.of(argument.substring(0, Math.max(0, equals)).split(":", -1))
            .filter(name -> !name.isEmpty())
            .toList();
    List<Path> files = new ArrayList<>();
    for (String file : COMMA.split(argument.substring(equals + 1), -1)) {
      if (file.matches("(?i)[a-z][a-z0-9]+://.*")) {
        throw new KindredException("Only local files can be imported, and not " + file);
      }
      files.addAll(matching(folder, file, style));
    }
    return new Source(names, List.copyOf(files));
  }

  /// The file, or if there is none the files whose names its own matches as a pattern.
  private static List<Path> matching(Path folder, String name, PatternStyle style) {
    if (Files.exists(folder.resolve(name))) {
      return List.of(folder.resolve(name));
    }
    // Neo4j's manual puts patterns between quotes that the shell leaves there.
    Path file = folder.resolve(name.replaceFirst("^'(.*)'$", "$1"));
    List<String> syntaxes =
        switch (style) {
          case AUTO -> List.of("regex:", "glob:");
          case REGEX -> List.of("regex:");
          case GLOB -> List.of("glob:");
          case NONE -> List.of();
        };
    // Where nothing matches, reading says that there is no such file.
    return syntaxes.stream()
        .map(syntax -> siblings(file, syntax))
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of(file));
  }

  private static List<Path> siblings(Path file, String syntax) {
    try (Stream<Path> siblings =
        Files.list(Objects.requireNonNull(file.toAbsolutePath().getParent()))) {
      return siblings
          .map(Path::getFileName)
          .filter(file.getFileSystem().getPathMatcher(syntax + file.getFileName())::matches)
          .sorted(
              Comparator.comparing(Source::withPaddedNumbers)
                  .thenComparing(Comparator.naturalOrder()))
          .map(file::resolveSibling)
          .toList();
    } catch (IOException | PatternSyntaxException _) {
      return List.of();
    }
  }

  /// Puts `part9` before `part10`.
  private static String withPaddedNumbers(Path name) {
    return NUMBER
        .matcher(name.toString())
        .replaceAll(number -> "0".repeat(20 - number.group().length()) + number.group());
  }
}
