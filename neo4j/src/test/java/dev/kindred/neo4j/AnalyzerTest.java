package dev.kindred.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.neo4j.statistics.Analyzer;
import dev.kindred.neo4j.statistics.Statistics;
import dev.kindred.neo4j.statistics.Statistics.Arm;
import dev.kindred.neo4j.statistics.Statistics.Implication;
import dev.kindred.neo4j.statistics.Statistics.Link;
import dev.kindred.neo4j.statistics.StatisticsFile;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/// Statistics against counts that are worked out from the graph, and their file.
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AnalyzerTest {
  private Path folder;
  private Backend backend;
  private Statistics statistics;

  /// Three people know one another, and one of them likes thirty posts.
  @BeforeAll
  void start(@TempDir Path temporary) {
    folder = temporary;
    backend = new Backend(folder.resolve("store"));
    backend.fill(
        "CREATE (a:Person)-[:KNOWS]->(:Person)-[:KNOWS]->(:Person)-[:KNOWS]->(a), (a)-[:LIKES]->()"
            + " WITH a UNWIND range(1, 30) AS i CREATE (a)-[:LIKES]->(:Post:Message {half: i % 2})");
    statistics = backend.analyze();
  }

  @AfterAll
  void stop() {
    backend.close();
  }

  @Test
  void countsLabelSetsLinksAndMotifs() {
    assertThat(statistics.complete()).isTrue();
    assertThat(statistics.labelSets())
        .map(set -> set.labels() + " " + set.nodes())
        .containsExactly("[Message, Post] 30", "[Person] 3", "[] 1");
    assertThat(statistics.links())
        .containsExactly(
            new Link(1, "KNOWS", 1, 3), new Link(1, "LIKES", 0, 30), new Link(1, "LIKES", 2, 1));
    assertThat(statistics.labelSets().getFirst().values()).isEqualTo(Map.of("half", 2L));
    Statistics.LabelSet people = statistics.labelSets().get(1);
    assertThat(people.arms())
        .containsExactly(
            new Arm("LIKES", true, 1, 31),
            new Arm("KNOWS", true, 3, 3),
            new Arm("KNOWS", false, 3, 3));
    assertThat(people.wedges())
        .containsExactly(List.of(961L), List.of(31L, 3L), List.of(31L, 3L, 3L));
    assertThat(statistics.triangles())
        .contains(
            new Statistics.Triangle(List.of(1, 1, 1), List.of("KNOWS", "KNOWS", "KNOWS"), 6, 6));
    assertThat(statistics.implications())
        .containsExactly(
            new Implication("KNOWS", true, "Person"),
            new Implication("KNOWS", false, "Person"),
            new Implication("LIKES", true, "Person"));
  }

  @Test
  void aSampleIsScaledAndImpliesNothingFalse() {
    Statistics sampled = backend.analyze(20);
    assertThat(sampled.complete()).isFalse();
    assertThat(sampled.labelSets().getFirst().nodes()).isEqualTo(30);
    assertThat(sampled.links().stream().mapToLong(Link::relationships).sum()).isBetween(33L, 35L);
    assertThat(sampled.implications()).isEqualTo(statistics.implications());
  }

  @Test
  void noTimeIsAnErrorAndNotAnEmptyDatabase() {
    assertThatThrownBy(() -> Analyzer.analyze(backend.connection, 100, Duration.ZERO, _ -> {}))
        .hasMessageContaining("--timeout");
  }

  @Test
  void aDamagedFileIsRefusedWithItsPlace() throws IOException {
    String text = StatisticsFile.text(statistics);
    assertThat(read("\uFEFF" + text.replace("\n", "\r\n"))).isEqualTo(statistics);
    Map.of(
            text.substring(0, text.indexOf("\"links\"")),
            "not well-formed JSON at line 10",
            text.replace("\"version\": 1", "\"version\": 2"),
            "has version 2, and this Kindred reads version 1",
            text.replace("\"end\":2", "\"end\":3"),
            "links[2].end must be a whole number from 0 to 2",
            text.replace("\"nodes\":30,\"values\"", "\"values\""),
            "labelSets[0].nodes is missing",
            text.replace("[961]", "[]"),
            "labelSets[1].wedges[0] must be a list of 1",
            "{}",
            "format is missing",
            "",
            "must be a JSON object")
        .forEach(
            (damaged, message) ->
                assertThatThrownBy(() -> read(damaged))
                    .isInstanceOf(KindredException.class)
                    .hasMessageContainingAll("s.json", message));
  }

  private Statistics read(String text) throws IOException {
    return StatisticsFile.read(Files.writeString(folder.resolve("s.json"), text));
  }
}
