package dev.kindred.typestats;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// What inference claims, against the matches that trying every triple finds.
class TypeInferenceTest {
  private static final int CLASSES = 3;
  private static final int VERTICES = 18;

  @TempDir Path folder;
  private final Random random = new Random(3);
  private int provedEmpty;
  private int implied;
  private int matched;

  @Test
  void itLosesNoMatchAndDropsOnlyWhatHolds() {
    List<String> lines = new ArrayList<>();
    for (int vertex = 0; vertex < VERTICES; vertex++) {
      lines.add("v" + vertex + " a C" + vertex % CLASSES);
      // Each class has a predicate that leads to the next class.
      for (int edge = random.nextInt(4); edge > 0; edge--) {
        int target = (vertex + 1 + CLASSES * random.nextInt(VERTICES)) % VERTICES;
        lines.add("v" + vertex + " p" + vertex % CLASSES + " v" + target);
      }
    }
    try (WordGraph graph = new WordGraph(folder, lines)) {
      for (int round = 0; round < 4; round++) {
        for (int trial = 0; trial < 120; trial++) {
          check(
              graph, Stream.generate(() -> line("?x", 3)).limit(1 + trial % 4).distinct().toList());
        }
        graph.toggle(Stream.generate(() -> line("v", VERTICES)).limit(4).toList());
      }
    }
    assertThat(List.of(provedEmpty, implied, matched)).allMatch(count -> count > 20);
  }

  @Test
  void aProofEndsWithTheFactThatItRestsOn() {
    List<String> facts =
        List.of("ada a Person", "bo a Person", "rex a Dog", "ada owns rex", "bo owns rex");
    List<String> people = List.of("?x owns ?y", "?x a Person");
    List<String> dogs = List.of("?x owns ?y", "?x a Dog");
    try (WordGraph graph = new WordGraph(folder, facts)) {
      assertThat(graph.infer(people).orElseThrow().implied().get(1)).isTrue();
      assertThat(graph.infer(dogs)).isEmpty();
      graph.toggle(List.of("bo a Person", "rex owns ada"));
      assertThat(graph.infer(people).orElseThrow().implied().get(1)).isFalse();
      assertThat(graph.infer(dogs)).isPresent();
    }
  }

  private String line(String prefix, int choices) {
    String subject = prefix + random.nextInt(choices);
    return random.nextInt(3) == 0
        ? subject + " a C" + random.nextInt(CLASSES)
        : subject + " p" + random.nextInt(CLASSES) + " " + prefix + random.nextInt(choices);
  }

  private void check(WordGraph graph, List<String> pattern) {
    List<Map<String, String>> matches = graph.matches(pattern);
    TypedPattern typed = graph.infer(pattern).orElse(null);
    if (typed == null) {
      assertThat(matches).as("%s", pattern).isEmpty();
      provedEmpty++;
      return;
    }
    implied += typed.implied().cardinality();
    matched += matches.isEmpty() ? 0 : 1;
    for (int link : typed.implied().stream().toArray()) {
      List<Long> holders =
          graph.matches(List.of(pattern.get(link))).stream()
              .map(row -> graph.id(row.values().iterator().next()))
              .toList();
      IdRanges domain = typed.domain(typed.links().get(link).variables()[0]).ids();
      assertThat(holders)
          .as("%s", pattern)
          .containsAll(LongStream.of(domain.toArray()).boxed().toList());
    }
    for (Map<String, String> match : matches) {
      for (int variable = 0; variable < typed.variables().size(); variable++) {
        long id = graph.id(match.get("?" + typed.variables().get(variable).name()));
        assertThat(typed.domain(variable).ids().contains(id))
            .as("%s in %s", match, pattern)
            .isTrue();
      }
    }
  }
}
