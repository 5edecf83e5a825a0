package dev.kindred.neo4j;

import dev.kindred.neo4j.statistics.Statistics;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/// Small graphs with loops and parallel relationships, and queries over them.
final class RandomQueries {
  private final SplittableRandom random;

  RandomQueries(long seed) {
    random = new SplittableRandom(seed);
  }

  /// A graph in which R leads from an A to a B and S from an A to an A. T joins anything.
  String graph() {
    List<String> parts = new ArrayList<>();
    List<String> labels =
        List.of(":A", ":A", ":A", ":A:C", ":A:C", ":A:B", ":B", ":B", ":B:C", ":C", "");
    for (int node = 0; node < labels.size(); node++) {
      parts.add(
          "(n"
              + node
              + labels.get(node)
              + pick(" {x: 0}", " {x: 1}", " {x: 1}", " {x: 2}", "")
              + ")");
    }
    for (int each = 0; each < 12; each++) {
      parts.add(relationship(random.nextInt(6), "R", random.nextInt(5, 9)));
      parts.add(relationship(random.nextInt(6), "S", random.nextInt(6)));
      parts.add(relationship(random.nextInt(11), "T", random.nextInt(11)));
    }
    parts.addAll(
        List.of(relationship(0, "S", 0), relationship(1, "S", 2), relationship(1, "S", 2)));
    return "CREATE " + String.join(", ", parts);
  }

  private String relationship(int start, String type, int end) {
    return "(n%d)-[:%s {y: %d}]->(n%d)".formatted(start, type, random.nextInt(2), end);
  }

  /// The same statistics with other counts, as of a large database, so that other plans are chosen.
  Statistics inflated(Statistics real) {
    long scale = 1L << random.nextInt(8, 16);
    long density = 1L << random.nextInt(6);
    return new Statistics(
        real.complete(),
        real.labelSets().stream()
            .map(
                set ->
                    new Statistics.LabelSet(
                        set.labels(),
                        set.nodes() * scale * random.nextInt(1, 9),
                        set.values(),
                        List.of(),
                        List.of()))
            .toList(),
        real.links().stream()
            .map(
                link ->
                    new Statistics.Link(
                        link.start(),
                        link.type(),
                        link.end(),
                        link.relationships() * scale * density * random.nextInt(1, 9)))
            .toList(),
        real.triangles(),
        real.implications(),
        real.indexes());
  }

  String query() {
    int nodes = 1;
    int hops = random.nextInt(2, 5);
    StringBuilder query = new StringBuilder();
    List<String> named = new ArrayList<>();
    for (int hop = 0; hop < hops; hop++) {
      int near = random.nextInt(nodes);
      int far = random.nextInt(4) == 0 ? random.nextInt(nodes) : nodes++;
      String name = random.nextInt(4) == 0 ? "r" + hop : "";
      if (!name.isEmpty()) {
        named.add(name);
      }
      query
          .append(hop == 0 ? "MATCH " : pick(", ", ", ", ", ", " MATCH "))
          .append(path(near, name, far));
    }
    List<String> conditions = new ArrayList<>();
    for (int count = random.nextInt(3); count > 0; count--) {
      conditions.add(condition(nodes, named));
    }
    query.append(conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions));
    for (int optional = random.nextInt(-3, 3); optional > 0; optional--) {
      query.append(
          " OPTIONAL MATCH (%s)%s(o%d%s)%s"
              .formatted(
                  node(nodes),
                  arrow(""),
                  optional,
                  pick("", ":A", ":B"),
                  pick("", "", "", " WHERE o" + optional + ".x = 1")));
    }
    String one = node(nodes);
    String other =
        query.indexOf("(o1") > 0 && random.nextBoolean()
            ? "o1"
            : named.isEmpty() ? node(nodes) : named.getFirst();
    return query
        + " "
        + pick(
                "RETURN count(*)",
                "RETURN count(*) AS n",
                "RETURN count( * ) + 1, count(%2$s)",
                "RETURN %1$s.x, count(*) ORDER BY count(*) DESC",
                "RETURN %1$s, count(DISTINCT %2$s) AS n, max(%2$s.x), count(%2$s.x)",
                "RETURN 1 AS one, count(*)",
                "RETURN sum(%1$s.x), count(*)",
                "RETURN DISTINCT %1$s, %2$s.x",
                "UNWIND [1, 2] AS u WITH %1$s, u, count(*) AS n WHERE n > 1 RETURN *",
                "RETURN %1$s, %2$s AS other",
                "RETURN 1",
                "RETURN *")
            .formatted(one, other);
  }

  /// Most have the labels that their type implies, and so a check that could be left out.
  private String path(int near, String name, int far) {
    String start = "(v" + near;
    String end = "(v" + far;
    String form =
        pick(
            "%1$s:A)-[%2$s:R]->%3$s:B)",
            "%3$s:B)<-[%2$s:R]-%1$s)",
            "%1$s)-[%2$s:S]-%3$s:A)",
            "%1$s:A)<-[%2$s:S]-%3$s:A)",
            "",
            "",
            "");
    return form.isEmpty()
        ? start + labels() + ")" + arrow(name) + end + labels() + ")"
        : form.formatted(start, name, end);
  }

  private String labels() {
    return pick("", "", "", "", "", ":A", ":B", ":C", " {x: 1}", ":A {x: $one}");
  }

  private String arrow(String name) {
    return pick("-[%s]->", "<-[%s]-", "-[%s]-")
        .formatted(name + pick(":R", ":S", ":S", ":T", ":T", ":R|S", ":S|S", "", ":T {y: 1}"));
  }

  private String condition(int nodes, List<String> named) {
    return pick(
            "%1$s <> %2$s",
            "%1$s <> %2$s",
            "NOT (%1$s)%3$s(%2$s)",
            "NOT (%1$s)%3$s(%2$s)",
            "(%1$s)%3$s(%2$s)",
            "NOT EXISTS { (%1$s)%3$s(%2$s) }",
            "EXISTS { MATCH (%1$s)%3$s(z:B) WHERE z <> %2$s }",
            "%1$s.x <= %2$s.x",
            "%1$s.x IN $some",
            "(%1$s.x = 1 OR %2$s:C)",
            "%1$s.x IS NULL XOR %2$s.x = 1",
            "4 / (%1$s.x + 1) > 1",
            named.isEmpty() ? "$one = 1" : named.getLast() + ".y = 0")
        .formatted(node(nodes), node(nodes), arrow(""));
  }

  private String node(int nodes) {
    return "v" + random.nextInt(nodes);
  }

  private String pick(String... options) {
    return options[random.nextInt(options.length)];
  }
}
