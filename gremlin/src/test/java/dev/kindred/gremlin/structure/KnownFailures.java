package dev.kindred.gremlin.structure;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/// A file of the tests of a suite that fail, in which each group stands under its reason.
final class KnownFailures {
  private KnownFailures() {}

  /// @param ran whether a test of some name has been run
  /// @param failures what went wrong, by name
  static void assertExactly(String resource, Predicate<String> ran, Map<String, String> failures)
      throws IOException {
    List<String> known;
    try (InputStream file = KnownFailures.class.getResourceAsStream(resource)) {
      known =
          new String(file.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> !line.isBlank() && !line.startsWith("#"))
              .filter(ran)
              .toList();
    }
    assertThat(
            failures.entrySet().stream()
                .filter(failure -> !known.contains(failure.getKey()))
                .map(
                    failure -> failure.getKey() + ": " + failure.getValue().replaceAll("\\s+", " "))
                .collect(Collectors.joining("\n")))
        .as("new failures")
        .isEmpty();
    assertThat(failures.keySet()).containsExactlyInAnyOrderElementsOf(known);
  }
}
