package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.testing.TestStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// Compares random patterns on random graphs, with loops and mutual and parallel relationships,
/// with a matcher that tries everything. Each graph is matched in the delta and again once
/// compacted.
class MatchPropertyTest {
  private static final int GRAPHS = Integer.getInteger("kindred.graphs", 30);
  private static final int NODES = 6;

  private record Link(int id, int start, String type, int end) {}

  private record Leg(int left, int right, String types, int arrow, int min, int max) {}

  private final List<String> labels = new ArrayList<>();
  private final List<Link> links = new ArrayList<>();
  private Random random;

  @Test
  void patternsMatchAsTheirDefinitionSays() {
    int withRows = 0;
    for (int seed = 0; seed < GRAPHS; seed++) {
      random = new Random(seed * 7919L);
      try (TestStore store = new TestStore()) {
        Cypher cypher = new Cypher(store.database());
        Answer.of(cypher, graph(seed % 3), Map.of());
        for (int round = 0; round < 40; round++) {
          checkEnds(cypher, "seed " + seed);
          if (round == 10) {
            store.database().store().compact();
          }
          withRows += check(cypher, "seed " + seed) ? 1 : 0;
        }
      }
    }
    assertThat(withRows).isGreaterThan(GRAPHS * 10);
  }

  /// A graph that is simple, that has mutual relationships too, or that has parallel ones as well.
  private String graph(int messiness) {
    labels.clear();
    links.clear();
    List<String> parts = new ArrayList<>();
    for (int node = 0; node < NODES; node++) {
      labels.add(pick("", ":A", ":A", ":B", ":A:B"));
      parts.add("(n" + node + labels.getLast() + " {id: " + node + "})");
    }
    while (links.size() < 9) {
      Link link =
          new Link(links.size(), random.nextInt(NODES), pick("S", "S", "T"), random.nextInt(NODES));
      if (links.stream()
          .noneMatch(
              other ->
                  (messiness < 2 && other.start() == link.start() && other.end() == link.end())
                      || (messiness < 1
                          && other.start() == link.end()
                          && other.end() == link.start()))) {
        links.add(link);
        parts.add(
            "(n%d)-[:%s {id: %d}]->(n%d)"
                .formatted(link.start(), link.type(), link.id(), link.end()));
      }
    }
    return "CREATE " + String.join(", ", parts);
  }

  private boolean check(Cypher cypher, String seed) {
    List<String> tests =
        Stream.generate(() -> pick("", "", "", "", ":A", ":B", ":A|B", ":!A", " {id: 1.0}"))
            .limit(3)
            .toList();
    List<Leg> legs = new ArrayList<>();
    List<String> parts =
        new ArrayList<>(
            IntStream.range(0, 3).mapToObj(node -> "(x" + node + tests.get(node) + ")").toList());
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      int[] length =
          List.of(
                  new int[] {1, 1},
                  new int[] {1, 1},
                  new int[] {1, 1},
                  new int[] {1, 1},
                  new int[] {2, 2},
                  new int[] {0, 2},
                  new int[] {1, count == 1 && legs.isEmpty() ? 3 + random.nextInt(2) : 2},
                  new int[] {1, count == 1 && legs.isEmpty() ? 99 : 2})
              .get(random.nextInt(8));
      Leg leg =
          new Leg(
              random.nextInt(3),
              random.nextInt(3),
              pick("", ":S", ":S", ":T", ":S|T"),
              random.nextInt(4),
              length[0],
              length[1]);
      String range =
          leg.max() == 1 ? "" : leg.max() == 99 ? "*" : "*" + leg.min() + ".." + leg.max();
      parts.add(
          "(x%d)%s-[%s%s%s]-%s(x%d)"
              .formatted(
                  leg.left(),
                  leg.arrow() == 0 ? "<" : "",
                  leg.max() == 1 ? "r" + legs.size() : "",
                  leg.types(),
                  range,
                  leg.arrow() == 1 ? ">" : "",
                  leg.right()));
      legs.add(leg);
    }
    Collections.shuffle(parts, random);
    // An equality of properties, which may be all that ties two parts of the pattern together.
    int[] equality = random.nextInt(3) == 0 ? random.ints(3, 0, 3).toArray() : null;
    List<String> expected = new ArrayList<>();
    boolean showsFirst = legs.getFirst().max() == 1;
    for (int all = 0; all < NODES * NODES * NODES; all++) {
      int[] nodes = {all % NODES, all / NODES % NODES, all / NODES / NODES};
      if (IntStream.range(0, 3).allMatch(node -> fits(nodes[node], tests.get(node)))
          && (equality == null || nodes[equality[0]] == nodes[equality[1]] + equality[2])) {
        extend(
            legs,
            nodes,
            nodes[legs.getFirst().left()],
            0,
            new ArrayList<>(),
            used ->
                expected.add(
                    nodes[0]
                        + " | "
                        + nodes[1]
                        + " | "
                        + nodes[2]
                        + (showsFirst ? " | " + used.getFirst().id() : "")));
      }
    }
    String match =
        "MATCH "
            + String.join(", ", parts)
            + (equality == null
                ? ""
                : " WHERE x%d.id = x%d.id + %d".formatted(equality[0], equality[1], equality[2]));
    String columns = "x0.id, x1.id, x2.id" + (showsFirst ? ", r0.id" : "");
    assertThat(Answer.rows(cypher, match + " RETURN " + columns))
        .as(seed + ": " + match)
        .isEqualTo(expected.stream().sorted().toList());
    assertThat(Answer.rows(cypher, match + " RETURN DISTINCT " + columns))
        .as(seed + ", distinct: " + match)
        .isEqualTo(expected.stream().sorted().distinct().toList());
    assertThat(Answer.count(cypher, match + " RETURN count(*)"))
        .as(seed + ", count: " + match)
        .isEqualTo(expected.size());
    long starts = expected.stream().map(row -> row.charAt(0)).distinct().count();
    assertThat(Answer.count(cypher, "MATCH (x0) OPTIONAL " + match + " RETURN count(*)"))
        .as(seed + ", optional: " + match)
        .isEqualTo(expected.size() + NODES - starts);
    assertThat(Answer.count(cypher, "MATCH (x0) WHERE EXISTS { " + match + " } RETURN count(*)"))
        .as(seed + ", exists: " + match)
        .isEqualTo(starts);
    assertThat(Answer.count(cypher, "MATCH (x0) RETURN sum(COUNT { " + match + " })"))
        .as(seed + ", subquery: " + match)
        .isEqualTo(expected.size());
    return !expected.isEmpty();
  }

  /// A lone path whose relationships nothing reads, which is searched for its ends alone.
  private void checkEnds(Cypher cypher, String seed) {
    Leg leg =
        new Leg(0, 1, pick("", ":S"), random.nextInt(4), random.nextInt(3), 2 + random.nextInt(4));
    Set<String> expected = new TreeSet<>();
    for (int all = 0; all < NODES * NODES; all++) {
      int[] nodes = {all % NODES, all / NODES};
      extend(
          List.of(leg),
          nodes,
          nodes[0],
          0,
          new ArrayList<>(),
          _ -> expected.add(nodes[0] + " | " + nodes[1]));
    }
    String query =
        "%sMATCH (a)%s-[%s*%d..%d]-%s(b) RETURN DISTINCT a.id, b.id"
            .formatted(
                pick("", "MATCH (a), (b) "),
                leg.arrow() == 0 ? "<" : "",
                leg.types(),
                leg.min(),
                leg.max(),
                leg.arrow() == 1 ? ">" : "");
    assertThat(Answer.rows(cypher, query))
        .as(seed + ": " + query)
        .containsExactlyElementsOf(expected);
  }

  private void extend(
      List<Leg> legs, int[] nodes, int at, int steps, List<Link> used, Consumer<List<Link>> found) {
    Leg leg = legs.getFirst();
    if (steps >= leg.min() && at == nodes[leg.right()]) {
      if (legs.size() == 1) {
        found.accept(used);
      } else {
        extend(legs.subList(1, legs.size()), nodes, nodes[legs.get(1).left()], 0, used, found);
      }
    }
    for (Link link : links) {
      boolean leaves =
          (leg.arrow() != 0 && link.start() == at) || (leg.arrow() != 1 && link.end() == at);
      if (steps < leg.max()
          && leaves
          && !used.contains(link)
          && (leg.types().isEmpty() || leg.types().contains(link.type()))) {
        used.add(link);
        extend(legs, nodes, link.start() + link.end() - at, steps + 1, used, found);
        used.removeLast();
      }
    }
  }

  private boolean fits(int node, String test) {
    return switch (test) {
      case ":A|B" -> !labels.get(node).isEmpty();
      case ":!A" -> !labels.get(node).contains("A");
      case " {id: 1.0}" -> node == 1;
      default -> labels.get(node).contains(test);
    };
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
