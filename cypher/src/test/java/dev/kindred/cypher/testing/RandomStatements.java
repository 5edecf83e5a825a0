package dev.kindred.cypher.testing;

import dev.kindred.cypher.testing.RandomExpressions.Sort;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/// Writes random Cypher statements whose rows and effects do not depend on the order of rows. A
/// column whose name starts with `bag` is a list in no fixed order.
public final class RandomStatements {
  public static final Map<String, Object> PARAMETERS =
      Map.of("int", 2L, "float", 3.5, "text", "ab", "list", List.of(0L, 1L, 4L));

  private static final int NODES = 7;

  private final Random random;
  private RandomExpressions words;

  /// How many patterns the statement has, which bounds its rows.
  private int patterns;

  public RandomStatements(Random random) {
    this.random = random;
    this.words = new RandomExpressions(random);
  }

  /// Creates a small graph with loops and parallel relationships.
  public String graph() {
    List<String> parts = new ArrayList<>();
    for (int node = 0; node < NODES; node++) {
      parts.add("(n" + node + plainLabels() + properties(node) + ")");
    }
    for (int link = 0; link < 12; link++) {
      parts.add(
          "(n%d)-[%s%s]->(n%d)"
              .formatted(random.nextInt(NODES), type(), properties(link), random.nextInt(NODES)));
    }
    return "CREATE " + String.join(", ", parts);
  }

  public String read() {
    if (random.nextInt(12) == 0) {
      return branch() + words.pick(" UNION ", " UNION ALL ") + branch();
    }
    start();
    return clauses(1 + random.nextInt(4)) + ending();
  }

  public String write() {
    start();
    String node = "MATCH (a {id: " + random.nextInt(NODES) + "}) ";
    String pair = node + "MATCH (b {id: " + random.nextInt(NODES) + "}) ";
    String id = String.valueOf(NODES + random.nextInt(3));
    words.scope.put("a", Sort.NODE);
    String some =
        "MATCH (a"
            + words.labels()
            + ") WHERE "
            + words.of(Sort.BOOLEAN, 1)
            + " WITH collect(a) AS found UNWIND found AS a ";
    Sort sort = words.scalarSort();
    String key = RandomExpressions.key(sort);
    String value = words.constant(sort);
    String link =
        "MATCH ()-[r"
            + words.types()
            + "]->() WHERE r.id "
            + words.pick("=", ">")
            + " "
            + (4 + random.nextInt(6))
            + " ";
    return words.pick(
        "CREATE (a" + plainLabels() + properties(Integer.parseInt(id)) + ") RETURN a",
        pair + "CREATE (a)-[r" + type() + properties(10) + "]->(b) RETURN r",
        pair
            + "MERGE (a)"
            + words.pick("-[r~]->", "-[r~]-", "<-[r~ {i: 1}]-").replace("~", type())
            + "(b) ON CREATE SET r.id = 11 ON MATCH SET r."
            + key
            + " = "
            + value
            + " RETURN count(r) AS c",
        "UNWIND "
            + words.constant(Sort.LIST)
            + " AS x MERGE (a"
            + words.pick(":A", ":B", ":A:C")
            + " {i: x}) ON CREATE SET a.id = "
            + id
            + " ON MATCH SET a.b = true RETURN count(*) AS c",
        "UNWIND [1, 2, 1] AS x MERGE (a:C {id: " + id + "}) SET a.i = coalesce(a.i, 0) + x",
        node
            + "MERGE (a)-["
            + type()
            + "]->(b"
            + words.pick(":A", ":C")
            + " {s: 'ab'}) ON CREATE SET b.id = "
            + id
            + " RETURN count(b) AS c",
        some + "SET a." + key + " = " + value + " RETURN a." + key + " AS v",
        some + "SET a.i = a.id + 1, a.m = a.i RETURN a.i AS i, a.m AS m",
        some + "SET a += {" + key + ": " + value + ", " + (key.equals("s") ? "f" : "s") + ": null}",
        node + "SET a = {id: a.id, " + key + ": " + value + "} RETURN a",
        some
            + words.pick(
                "SET a:A",
                "SET a:B:C",
                "REMOVE a:A",
                "REMOVE a:B:C",
                "SET a:$('C')",
                "REMOVE a.i, a.l")
            + " RETURN labels(a) AS bag",
        link
            + words.pick(
                "SET r." + key + " = " + value,
                "REMOVE r.i",
                "SET r += {i: r.id}",
                "SET r = {id: r.id}")
            + " RETURN r",
        link + "DELETE r",
        node + words.pick("DETACH DELETE a", "DELETE a", "OPTIONAL MATCH (a)-[r]-() DELETE r, a"),
        node
            + "FOREACH (x IN [1, 2] | "
            + words.pick(
                "SET a.i = x",
                "CREATE (a)-[:T {id: 12, i: x}]->(a)",
                "MERGE (:B {id: " + id + ", i: x})")
            + ")",
        some
            + "CALL (a) { "
            + words.pick(
                "SET a.f = 0.5",
                "MATCH (a)-[r:T]->() SET r.i = 3",
                "MERGE (c:C {id: " + id + "}) SET c.i = coalesce(c.i, 0) + 1")
            + " } RETURN count(*) AS c",
        node + "SET a.s = 'B' WITH a MATCH (b {s: 'B'}) RETURN b.id AS id",
        "CREATE (a:A {id: " + id + "}) RETURN 1 AS v UNION ALL MATCH (a:A) RETURN count(a) AS v");
  }

  private String branch() {
    start();
    return clauses(1)
        + "RETURN "
        + words.of(Sort.INTEGER, 1)
        + " AS u, "
        + words.of(Sort.STRING, 1)
        + " AS v";
  }

  private void start() {
    words = new RandomExpressions(random);
    patterns = 0;
  }

  private String clauses(int count) {
    StringBuilder text = new StringBuilder();
    for (int place = 0; place < count; place++) {
      int choice = words.scope.isEmpty() ? random.nextInt(6) : random.nextInt(13);
      choice =
          patterns >= 3 && (choice < 5 || choice == 6 || choice == 7 || choice > 10) ? 8 : choice;
      text.append(
          switch (choice) {
            case 0, 1, 2, 3, 4 -> match();
            case 5 -> unwind();
            case 6, 7 -> "OPTIONAL " + match();
            case 8, 9, 10 -> "WITH " + projection(true) + " " + where();
            default -> call();
          });
    }
    return text.toString();
  }

  private String unwind() {
    String nodes = words.variable(Sort.NODES);
    String list = nodes == null ? words.of(Sort.LIST, 1) : nodes;
    return "UNWIND " + list + " AS " + declare(nodes == null ? Sort.INTEGER : Sort.NODE) + " ";
  }

  private String call() {
    Map<String, Sort> outer = new LinkedHashMap<>(words.scope);
    String imported = String.join(", ", outer.keySet());
    String body = match();
    Sort sort = words.scalarSort();
    String result =
        switch (random.nextInt(3)) {
          case 0 -> "count(*)";
          case 1 -> words.of(Sort.INTEGER, 1);
          default -> null;
        };
    String name = words.fresh("c");
    String ending =
        result == null
            ? words.of(sort, 1) + " AS " + name + " ORDER BY " + name + " LIMIT 2"
            : result + " AS " + name;
    words.scope.clear();
    words.scope.putAll(outer);
    words.scope.put(name, result == null ? sort : Sort.INTEGER);
    return words.pick(
            "CALL (*) { ", "OPTIONAL CALL (" + imported + ") { ", "CALL { WITH " + imported + " ")
        + body
        + "RETURN "
        + ending
        + " } ";
  }

  private String match() {
    patterns++;
    int form = random.nextInt(16);
    String first = node(60);
    String text;
    if (form == 0) {
      text = first;
    } else if (form == 1) {
      String selector = words.pick("ALL SHORTEST ", "SHORTEST 2 GROUPS ");
      text =
          selector
              + first
              + words.arrow(words.types())
              + words.pick("{1,3}", "{0,2}", "{1,4}")
              + node(0);
    } else if (form == 2) {
      text =
          first
              + " (("
              + words.labels()
              + ")"
              + words.arrow(words.types() + words.pick("", " {i: 1}"))
              + "("
              + words.labels()
              + "))"
              + words.pick("{1,2} ", "{0,2} ", "{2} ")
              + node(10);
    } else {
      text = first + hop() + node(10) + (form < 7 ? hop() + node(10) : "");
    }
    if (form == 1 || random.nextInt(5) == 0) {
      text = declare(Sort.PATH) + " = " + text;
    }
    return "MATCH " + text + (form == 7 ? ", " + node(10) + hop() + node(10) : "") + " " + where();
  }

  private String hop() {
    String map = random.nextInt(20) == 0 ? " {i: " + words.constant(Sort.INTEGER) + "}" : "";
    if (random.nextInt(5) == 0) {
      return words.arrow(words.types() + words.pick("*1..2", "*0..1", "*2", "*..3") + map);
    }
    return words.arrow(
        (random.nextBoolean() ? declare(Sort.RELATIONSHIP) : "") + words.types() + map);
  }

  private String node(int percentKnown) {
    String known = words.variable(Sort.NODE);
    if (known != null && random.nextInt(100) < percentKnown) {
      return "(" + known + ")";
    }
    Sort sort = words.scalarSort();
    String map =
        random.nextInt(25) == 0
            ? " {" + RandomExpressions.key(sort) + ": " + words.constant(sort) + "}"
            : "";
    return "(" + (random.nextInt(6) == 0 ? "" : declare(Sort.NODE)) + words.labels() + map + ")";
  }

  private String where() {
    return random.nextInt(4) > 0
        ? ""
        : words
            .pick("WHERE ~ ", "WHERE ~ ", "WHERE NOT coalesce(~, false) ")
            .replace("~", words.of(Sort.BOOLEAN, 2));
  }

  private String ending() {
    String items = projection(false);
    boolean sortable =
        words.scope.keySet().stream().noneMatch(name -> name.startsWith("bag"))
            && words.scope.values().stream().allMatch(sort -> sort.compareTo(Sort.INTEGER) >= 0);
    if (!sortable || random.nextBoolean()) {
      return "RETURN " + items;
    }
    String order =
        words.scope.keySet().stream()
            .map(name -> name + words.pick("", " DESC"))
            .collect(Collectors.joining(", "));
    return "RETURN " + items + " ORDER BY " + order + words.pick("", " LIMIT 3", " SKIP 1 LIMIT 2");
  }

  private String projection(boolean goesOn) {
    boolean aggregates = random.nextInt(3) == 0;
    Map<String, Sort> next = new LinkedHashMap<>();
    List<String> items = new ArrayList<>();
    words.scope.forEach(
        (name, sort) -> {
          // Two lists of the same nodes may differ in their order, and so make two groups.
          if (sort != Sort.NODES && random.nextInt(goesOn ? 3 : 8) < 2) {
            next.put(name, sort);
            items.add(name);
          }
        });
    for (int count = random.nextInt(3) + (items.isEmpty() && !aggregates ? 1 : 0);
        count > 0;
        count--) {
      Sort sort = words.scalarSort();
      String name = words.fresh("v");
      items.add(words.of(sort, 2) + " AS " + name);
      next.put(name, sort);
    }
    for (int count = aggregates ? 1 + random.nextInt(2) : 0; count > 0; count--) {
      items.add(aggregate(goesOn, next));
    }
    words.scope.clear();
    words.scope.putAll(next);
    return (!aggregates && random.nextInt(3) == 0 ? "DISTINCT " : "") + String.join(", ", items);
  }

  private String aggregate(boolean goesOn, Map<String, Sort> next) {
    String distinct = words.pick("", "", "DISTINCT ");
    String node = words.variable(Sort.NODE);
    Sort sort = words.scalarSort();
    int choice = random.nextInt(8);
    String name = words.fresh(choice < 2 && !goesOn ? "bag" : "g");
    if (choice < 2 && goesOn && node != null) {
      next.put(name, Sort.NODES);
      return "collect(" + distinct + node + ") AS " + name;
    }
    String call;
    if (choice < 2 && !goesOn) {
      call = "collect(" + distinct + words.of(sort, 1);
    } else if (choice == 2) {
      call = words.pick("min(", "max(") + words.of(sort, 1);
    } else if (choice == 3) {
      call = (goesOn ? "max(" : "avg(" + distinct) + words.of(Sort.FLOAT, 1);
      sort = Sort.FLOAT;
    } else {
      call =
          words.pick(
              "count(*",
              "count(" + distinct + (node == null ? "1" : node),
              "count(" + distinct + words.of(sort, 1),
              "sum(" + distinct + words.of(Sort.INTEGER, 1));
      sort = Sort.INTEGER;
    }
    next.put(name, sort);
    return call + ") AS " + name;
  }

  private String declare(Sort sort) {
    String name = words.fresh(RandomExpressions.key(sort));
    words.scope.put(name, sort);
    return name;
  }

  private String plainLabels() {
    return words.pick("", ":A", ":A", ":B", ":A:B", ":C");
  }

  private String type() {
    return words.pick(":S", ":S", ":T");
  }

  private String properties(int id) {
    StringBuilder text = new StringBuilder(" {id: " + id);
    for (Sort sort :
        List.of(
            Sort.INTEGER,
            Sort.FLOAT,
            Sort.STRING,
            Sort.BOOLEAN,
            Sort.DATE,
            Sort.LIST,
            Sort.MIXED)) {
      text.append(
          random.nextInt(4) == 0
              ? ""
              : ", " + RandomExpressions.key(sort) + ": " + words.constant(sort));
    }
    return text + "}";
  }
}
