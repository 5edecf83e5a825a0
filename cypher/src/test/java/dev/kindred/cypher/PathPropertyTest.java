package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.testing.TestStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// Compares random quantified paths, selectors and shortest paths with a matcher that lists every
/// trail and then selects. The graphs have loops, and mutual and parallel relationships.
class PathPropertyTest {
  private static final int GRAPHS = Integer.getInteger("kindred.graphs", 6);
  private static final int NODES = 6;
  private static final int UNBOUNDED = 99;

  /// A pattern with more is left out, to keep the test quick.
  private static final int MOST_TRAILS = 400;

  private record Link(int id, int start, String type, int end) {}

  /// Some steps: one more node than links. A whole path also has the number of steps after each
  /// part.
  private record Walk(List<Integer> nodes, List<Link> links, List<Integer> cuts) {
    int start() {
      return nodes.getFirst();
    }

    int end() {
      return nodes.getLast();
    }

    int length() {
      return links.size();
    }
  }

  private record Leg(String types, int arrow) {
    String text(String inside, String after) {
      return (arrow == 0 ? "<" : "")
          + "-["
          + inside
          + types
          + after
          + "]-"
          + (arrow == 1 ? ">" : "");
    }
  }

  /// A part of a pattern, and the node after it. `unit` is given one repetition and the whole path.
  private record Part(
      String text, List<Leg> legs, int min, int max, BiPredicate<Walk, Walk> unit) {}

  private record Condition<T>(String text, T holds) {}

  private final List<Link> links = new ArrayList<>();
  private Random random;

  @Test
  void pathsMatchAsTheirDefinitionSays() {
    int withRows = 0;
    for (int seed = 0; seed < GRAPHS; seed++) {
      random = new Random(seed * 104729L);
      try (TestStore store = new TestStore()) {
        Cypher cypher = new Cypher(store.database());
        String graph = graph(seed % 2 == 0);
        Answer.rows(cypher, graph);
        for (int round = 0; round < 40; round++) {
          if (round == 20) {
            store.database().store().compact();
          }
          withRows += check(cypher, graph) ? 1 : 0;
        }
      }
    }
    assertThat(withRows).isGreaterThan(GRAPHS * 15);
  }

  private String graph(boolean hasParallels) {
    links.clear();
    List<String> parts = new ArrayList<>();
    for (int node = 0; node < NODES; node++) {
      parts.add("(n%d%s {id: %d})".formatted(node, node % 3 == 0 ? "" : ":A", node));
    }
    while (links.size() < 8) {
      Link twin = hasParallels && links.size() % 4 == 3 ? links.getLast() : null;
      Link link =
          twin != null
              ? new Link(links.size(), twin.start(), twin.type(), twin.end())
              : new Link(
                  links.size(), random.nextInt(NODES), pick("S", "S", "T"), random.nextInt(NODES));
      if (hasParallels
          || links.stream()
              .noneMatch(other -> other.start() == link.start() && other.end() == link.end())) {
        links.add(link);
        parts.add(
            "(n%d)-[:%s {id: %d, odd: %b}]->(n%d)"
                .formatted(link.start(), link.type(), link.id(), link.id() % 4 != 0, link.end()));
      }
    }
    return "CREATE " + String.join(", ", parts);
  }

  private boolean check(Cypher cypher, String graph) {
    String selector =
        pick(
            "",
            "",
            "",
            "ANY",
            "ANY 2",
            "ANY SHORTEST",
            "ALL SHORTEST",
            "SHORTEST 3",
            "SHORTEST 2 GROUPS",
            "shortestPath",
            "allShortestPaths");
    boolean isFunction = selector.contains("Path");
    List<Part> parts = new ArrayList<>();
    StringBuilder pattern = new StringBuilder("(s)");
    List<Condition<Predicate<Integer>>> junctions = new ArrayList<>();
    for (int left = isFunction ? 1 : pick(1, 1, 2, 3); left > 0; left--) {
      parts.add(isFunction ? variableLength(0, random.nextInt(2)) : part(parts.size()));
      junctions.add(nodeCondition());
      pattern
          .append(parts.getLast().text())
          .append("(")
          .append(left == 1 ? "e" : "j" + parts.size())
          .append(junctions.getLast().text())
          .append(")");
    }
    Condition<Predicate<Walk>> before = pathCondition();
    Condition<Predicate<Walk>> ends =
        pick(
            condition("", _ -> true),
            condition("", _ -> true),
            condition("MATCH (s), (e) ", _ -> true),
            condition("MATCH (e) ", _ -> true),
            condition(
                "MATCH (s {id: 1}), (e {id: 2}) ", walk -> walk.start() == 1 && walk.end() == 2),
            condition("MATCH (s) WITH s, s AS e ", walk -> walk.start() == walk.end()));
    String match =
        ends.text()
            + "MATCH "
            + (isFunction
                ? "p = " + selector + "(" + pattern + ") WHERE " + before.text()
                : selector.isEmpty()
                    ? "p = " + pattern + " WHERE " + before.text()
                    : selector + " (p = " + pattern + " WHERE " + before.text() + ")");

    List<Walk> matches = new ArrayList<>();
    int[] trails = {0};
    for (int start = 0; start < NODES; start++) {
      extend(
          parts,
          new Walk(new ArrayList<>(List.of(start)), new ArrayList<>(), new ArrayList<>()),
          walk -> {
            if (++trails[0] <= MOST_TRAILS
                && ends.holds().test(walk)
                && before.holds().test(walk)
                && fits(walk, parts, junctions)
                && !(isFunction && parts.getFirst().min() > 0 && walk.start() == walk.end())) {
              matches.add(walk);
            }
          });
    }
    if (trails[0] > MOST_TRAILS) {
      return false;
    }
    List<Walk> selected = select(matches, selector);
    if (!isFunction && !selector.isEmpty() && random.nextInt(4) == 0) {
      match += " WHERE length(p) <> 2";
      selected.removeIf(walk -> walk.length() == 2);
    }
    compare(cypher, match, graph, parts.size(), matches, selected);
    return !selected.isEmpty();
  }

  /// Which of equally long paths are selected is open, so those must only be among the matches.
  private static void compare(
      Cypher cypher,
      String match,
      String graph,
      int parts,
      List<Walk> matches,
      List<Walk> selected) {
    String context = graph + "\n" + match;
    assertThat(Answer.rows(cypher, match + " RETURN s.id, e.id, length(p)"))
        .as(context)
        .isEqualTo(
            selected.stream()
                .map(walk -> walk.start() + " | " + walk.end() + " | " + walk.length())
                .sorted()
                .toList());
    assertThat(Answer.rows(cypher, match + " RETURN DISTINCT s.id, e.id"))
        .as(context)
        .isEqualTo(
            selected.stream()
                .map(walk -> walk.start() + " | " + walk.end())
                .distinct()
                .sorted()
                .toList());
    String junctions =
        IntStream.range(1, parts)
            .mapToObj(part -> "j" + part + ".id")
            .collect(Collectors.joining(", ", "[", "]"));
    List<String> rows =
        Answer.rows(
            cypher,
            match + " RETURN [n IN nodes(p) | n.id], [r IN relationships(p) | r.id], " + junctions);
    List<String> possible =
        matches.stream()
            .map(
                walk ->
                    walk.nodes()
                        + " | "
                        + walk.links().stream().map(Link::id).toList()
                        + " | "
                        + walk.cuts().subList(0, parts - 1).stream()
                            .map(walk.nodes()::get)
                            .toList())
            .collect(Collectors.toList());
    assertThat(rows).as(context).hasSameSizeAs(selected).allMatch(possible::remove);
  }

  private static List<Walk> select(List<Walk> matches, String selector) {
    int count =
        selector.isEmpty()
            ? Integer.MAX_VALUE
            : Integer.parseInt("0" + selector.replaceAll("\\D", ""));
    boolean groups = selector.contains("GROUPS") || selector.regionMatches(true, 0, "all", 0, 3);
    List<Walk> selected = new ArrayList<>();
    for (List<Walk> walks :
        matches.stream()
            .collect(Collectors.groupingBy(walk -> List.of(walk.start(), walk.end())))
            .values()) {
      List<Integer> lengths =
          walks.stream().map(Walk::length).distinct().sorted().limit(Math.max(1, count)).toList();
      walks.stream()
          .filter(walk -> lengths.contains(walk.length()))
          .sorted(Comparator.comparingInt(Walk::length))
          .limit(groups ? Integer.MAX_VALUE : Math.max(1, count))
          .forEach(selected::add);
    }
    return selected;
  }

  private void extend(List<Part> parts, Walk walk, Consumer<Walk> found) {
    if (walk.cuts().size() == parts.size()) {
      found.accept(
          new Walk(List.copyOf(walk.nodes()), List.copyOf(walk.links()), List.copyOf(walk.cuts())));
      return;
    }
    Part part = parts.get(walk.cuts().size());
    int steps = walk.length() - (walk.cuts().isEmpty() ? 0 : walk.cuts().getLast());
    int size = part.legs().size();
    if (steps % size == 0 && steps >= part.min() * size) {
      walk.cuts().add(walk.length());
      extend(parts, walk, found);
      walk.cuts().removeLast();
    }
    Leg leg = part.legs().get(steps % size);
    for (Link link : links) {
      boolean leaves =
          (leg.arrow() != 0 && link.start() == walk.end())
              || (leg.arrow() != 1 && link.end() == walk.end());
      if (leaves
          && steps < part.max() * size
          && !walk.links().contains(link)
          && (leg.types().isEmpty() || leg.types().contains(link.type()))) {
        walk.links().add(link);
        walk.nodes().add(link.start() + link.end() - walk.end());
        extend(parts, walk, found);
        walk.links().removeLast();
        walk.nodes().removeLast();
      }
    }
  }

  private static boolean fits(
      Walk walk, List<Part> parts, List<Condition<Predicate<Integer>>> junctions) {
    int step = 0;
    for (int index = 0; index < parts.size(); index++) {
      Part part = parts.get(index);
      for (int size = part.legs().size(); step < walk.cuts().get(index); step += size) {
        if (!part.unit()
            .test(
                new Walk(
                    walk.nodes().subList(step, step + size + 1),
                    walk.links().subList(step, step + size),
                    List.of()),
                walk)) {
          return false;
        }
      }
      if (!junctions.get(index).holds().test(walk.nodes().get(step))) {
        return false;
      }
    }
    return true;
  }

  private Part part(int number) {
    int min = pick(0, 1, 1, 1, 2);
    int max = pick(Math.max(1, min), min + 1, min + 2, UNBOUNDED, UNBOUNDED);
    String times =
        max < UNBOUNDED ? "{" + min + "," + max + "}" : min == 0 ? "*" : min == 1 ? "+" : "{2,}";
    Leg leg = leg();
    Leg second = leg();
    Condition<BiPredicate<Walk, Walk>> where = unitCondition();
    Part part =
        switch (random.nextInt(7)) {
          case 0 ->
              new Part(
                  leg.text("r#", " WHERE r#.id <> 1"),
                  List.of(leg),
                  1,
                  1,
                  (unit, _) -> unit.links().getFirst().id() != 1);
          case 1 -> variableLength(number, min);
          case 2 -> new Part(leg.text("", "") + times, List.of(leg), min, max, (_, _) -> true);
          case 3 ->
              new Part(
                  leg.text("r#", " {odd: true}") + times,
                  List.of(leg),
                  min,
                  max,
                  (unit, _) -> unit.links().getFirst().id() % 4 != 0);
          case 4 ->
              new Part(
                  "((a#)"
                      + leg.text("r#", "")
                      + "()"
                      + second.text("", "")
                      + "(b#) WHERE "
                      + where.text()
                      + ")"
                      + times,
                  List.of(leg, second),
                  min,
                  max,
                  where.holds());
          default ->
              new Part(
                  "((a#)" + leg.text("r#", "") + "(b#) WHERE " + where.text() + ")" + times,
                  List.of(leg),
                  min,
                  max,
                  where.holds());
        };
    return new Part(
        part.text().replace("#", "" + number), part.legs(), part.min(), part.max(), part.unit());
  }

  private Part variableLength(int number, int min) {
    Leg leg = leg();
    int max = pick(2, 3, 4, UNBOUNDED, UNBOUNDED);
    return new Part(
        leg.text(pick("", "r" + number), "*" + min + ".." + (max == UNBOUNDED ? "" : max)),
        List.of(leg),
        min,
        max,
        (_, _) -> true);
  }

  private Leg leg() {
    return new Leg(pick("", "", ":S", ":S|T"), random.nextInt(4));
  }

  private Condition<Predicate<Integer>> nodeCondition() {
    return pick(
        new Condition<>("", _ -> true),
        new Condition<>("", _ -> true),
        new Condition<>("", _ -> true),
        new Condition<>(":A", node -> node % 3 != 0),
        new Condition<>(" {id: 2}", node -> node == 2));
  }

  private Condition<BiPredicate<Walk, Walk>> unitCondition() {
    return pick(
        new Condition<>("true", (_, _) -> true),
        new Condition<>("b#:A", (unit, _) -> unit.end() % 3 != 0),
        new Condition<>(
            "a#.id <> 4 AND r#.id > 0",
            (unit, _) -> unit.start() != 4 && unit.links().getFirst().id() > 0),
        new Condition<>("a#.id <= b#.id + 1", (unit, _) -> unit.start() <= unit.end() + 1),
        new Condition<>("b#.id >= s.id", (unit, whole) -> unit.end() >= whole.start()),
        new Condition<>("a# <> e", (unit, whole) -> unit.start() != whole.end()),
        new Condition<>("EXISTS { (b#)-[:S]->() }", (unit, _) -> leadsOn(unit.end())),
        new Condition<>(
            "NOT (b#)-[:T]->(a#)",
            (unit, _) ->
                links.stream()
                    .noneMatch(
                        link ->
                            link.type().equals("T")
                                && link.start() == unit.end()
                                && link.end() == unit.start())));
  }

  private Condition<Predicate<Walk>> pathCondition() {
    return random.nextBoolean()
        ? condition("true", _ -> true)
        : pick(
            condition("length(p) > 1", walk -> walk.length() > 1),
            condition("length(p) < 3", walk -> walk.length() < 3),
            condition("length(p) <= e.id", walk -> walk.length() <= walk.end()),
            condition(
                "any(n IN nodes(p) WHERE NOT (n)-[:S]->())",
                walk -> !walk.nodes().stream().allMatch(this::leadsOn)),
            condition("s <> e", walk -> walk.start() != walk.end()),
            condition(
                "all(r IN relationships(p) WHERE r.odd)",
                walk -> walk.links().stream().allMatch(link -> link.id() % 4 != 0)),
            condition("none(n IN nodes(p) WHERE n.id = 3)", walk -> !walk.nodes().contains(3)),
            condition(
                "all(n IN nodes(p) WHERE n.id <= e.id)",
                walk -> Collections.max(walk.nodes()) == walk.end()),
            condition("any(n IN nodes(p) WHERE n.id = 3)", walk -> walk.nodes().contains(3)),
            condition(
                "all(n IN nodes(p) WHERE (n)-[:S]->())",
                walk -> walk.nodes().stream().allMatch(this::leadsOn)));
  }

  private boolean leadsOn(int node) {
    return links.stream().anyMatch(link -> link.type().equals("S") && link.start() == node);
  }

  private static Condition<Predicate<Walk>> condition(String text, Predicate<Walk> holds) {
    return new Condition<>(text, holds);
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
