package dev.kindred.sparql.testing;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// Seeded data and queries over one small vocabulary, as text.
public final class RandomSparql {
  private static final List<String> LITERALS =
      List.of(
          "0",
          "1",
          "01",
          "2",
          "3",
          "-1",
          "1.0",
          "1.5",
          "2e0",
          "\"a\"",
          "\"ab\"",
          "\"b\"",
          "\"\"",
          "\"a\"@en",
          "true",
          "\"x\"^^xsd:integer",
          "\"2020-01-01\"^^xsd:date",
          "\"2021-06-01\"^^xsd:date");

  private final Random random;

  public RandomSparql(long seed) {
    this.random = new Random(seed * 7919);
  }

  /// TriG with untyped and multi-typed vertices, loops, literals of many sorts and named graphs.
  public String data(int triples) {
    StringBuilder trig = new StringBuilder();
    boolean graphs = random.nextInt(3) > 0;
    for (int count = 0; count < triples; count++) {
      trig.append(
          graphs && random.nextInt(3) == 0
              ? graph() + " { " + triple() + " }\n"
              : triple() + " .\n");
    }
    return trig.toString();
  }

  public String triple() {
    int subject = random.nextInt(7);
    return ":v"
        + subject
        + " "
        + switch (random.nextInt(6)) {
          case 0 -> "a :C" + (random.nextInt(4) == 0 ? random.nextInt(3) : subject % 3);
          case 1, 2 -> ":p0 " + literal();
          default -> ":p" + (1 + (subject + random.nextInt(2)) % 3) + " " + vertex();
        };
  }

  public String graph() {
    return pick(":g0", ":g1", ":v0");
  }

  /// One operation of an update.
  public String update() {
    Supplier<String> some = () -> repeat(1 + below(12), this::triple, " . ");
    Function<String, String> anywhere =
        triples -> pick(triples, triples, "GRAPH " + graph() + " { " + triples + " }");
    return switch (below(16)) {
      case 0, 1, 2, 3, 4, 5 -> "INSERT DATA { " + anywhere.apply(some.get()) + " }";
      case 6, 7, 8, 9 -> "DELETE DATA { " + anywhere.apply(some.get()) + " }";
      case 10 -> "DELETE WHERE { " + anywhere.apply(triplePattern()) + " }";
      case 11 ->
          pick(
              "CLEAR SILENT GRAPH " + graph(),
              "DROP SILENT GRAPH " + graph(),
              "ADD DEFAULT TO " + graph());
      default -> {
        String matched = triplePattern();
        yield "DELETE { %s } INSERT { %s } WHERE { %s . %s }"
            .formatted(
                anywhere.apply(matched),
                anywhere.apply(variable() + " :p1 " + variable()),
                matched,
                triplePattern());
      }
    };
  }

  /// A query that the statistics may answer.
  public String countQuery() {
    return pick(
        "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p HAVING(COUNT(*) > 0)",
        "SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g HAVING(COUNT(*) > 0)",
        "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
        "SELECT (COUNT(*) AS ?n) { GRAPH :g0 { ?s :p1 ?o } }");
  }

  /// One pattern, under a head that lists, counts or removes duplicates.
  public String patternQuery() {
    String body = repeat(1 + random.nextInt(5), this::triplePattern, " . ");
    body =
        pick(
            body,
            body,
            body,
            "GRAPH ?g { " + body + " }",
            "GRAPH " + graph() + " { " + body + " }");
    String head =
        pick(
            "*",
            "*",
            variable(),
            "DISTINCT " + variable(),
            "(COUNT(*) AS ?n)",
            "(COUNT(DISTINCT " + variable() + ") AS ?n)");
    return "SELECT "
        + head
        + pick("", "", "", "", " FROM :g0 FROM :g1 FROM NAMED :g1")
        + " { "
        + body
        + " }";
  }

  public String nestedQuery() {
    return random.nextBoolean() ? "SELECT * " + group(3, false) : subquery(3);
  }

  /// A group. Inside EXISTS it has only what all engines read in the same way there.
  public String group(int depth, boolean inExists) {
    StringBuilder text = new StringBuilder("{ ");
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      text.append(element(depth - 1 - random.nextInt(2), inExists, text.toString())).append(' ');
    }
    return text + "}";
  }

  private String element(int depth, boolean inExists, String before) {
    Supplier<String> inner = () -> group(depth, inExists);
    return switch (random.nextInt(depth < 0 ? 7 : inExists ? 9 : 17)) {
      case 0 -> "FILTER(" + expression(inExists ? 0 : 2, depth) + ")";
      case 1 -> inExists ? triplePattern() + " ." : pathPattern();
      case 2, 3, 4, 5, 6 -> triplePattern() + " .";
      case 7, 9 -> "OPTIONAL " + inner.get();
      case 8 -> inner.get() + " UNION " + inner.get();
      case 10 -> "MINUS " + inner.get();
      case 11 -> inner.get();
      case 12 -> "{ " + subquery(depth) + " }";
      case 13 -> "GRAPH " + pick("?g", "?g", variable(), graph(), ":absent") + " " + inner.get();
      case 14 -> "FILTER " + pick("", "NOT ") + "EXISTS " + group(depth, true);
      case 15 -> values();
      default -> {
        String variable = variable();
        yield before.contains(variable)
            ? values()
            : "BIND(" + expression(2, depth) + " AS " + variable + ")";
      }
    };
  }

  private String subquery(int depth) {
    String body = group(depth, false);
    String key = variable();
    String aggregate =
        pick(
                "COUNT(*)",
                "COUNT(%s)",
                "COUNT(DISTINCT %s)",
                "SUM(STRLEN(STR(%s)))",
                "MIN(STR(%s))",
                "MAX(STR(%s))")
            .formatted(variable());
    return switch (random.nextInt(5)) {
      case 0 -> "SELECT " + pick("", "DISTINCT ") + key + " ?g " + body;
      case 1 -> "SELECT DISTINCT * " + body;
      // Terms of equal value may come in any order, so the key is one that no two terms share.
      case 2 ->
          "SELECT %s %s ORDER BY %s(STR(%s)) LANG(%s) DATATYPE(%s) LIMIT %d OFFSET %d"
              .formatted(
                  key,
                  body,
                  pick("ASC", "DESC"),
                  key,
                  key,
                  key,
                  random.nextInt(6),
                  random.nextInt(2));
      case 3 -> "SELECT (" + aggregate + " AS ?n) " + body;
      default ->
          "SELECT %s (%s AS ?n) %s GROUP BY %s %s"
              .formatted(key, aggregate, body, key, pick("", "", "HAVING(COUNT(*) > 1)"));
    };
  }

  private String values() {
    Supplier<String> value = () -> random.nextInt(7) == 0 ? "UNDEF" : constant();
    return random.nextBoolean()
        ? "VALUES " + variable() + " { " + repeat(1 + random.nextInt(3), value, " ") + " }"
        : "VALUES (?a ?c) { "
            + repeat(1 + random.nextInt(3), () -> "(" + value.get() + " " + value.get() + ")", " ")
            + " }";
  }

  public String triplePattern() {
    return switch (random.nextInt(10)) {
      case 0, 1 -> variable() + " a " + pick(":C0", ":C1", ":C2", variable());
      case 2 -> end() + " " + pick("?p", "?p", variable()) + " " + end();
      case 3 -> variable() + " :p0 " + pick(variable(), variable(), literal());
      default -> end() + " " + predicate() + " " + end();
    };
  }

  /// Jena lets no empty path join two constants that the graph lacks, as the standard does.
  private String pathPattern() {
    String pattern = end() + " " + path(2) + " " + end() + " .";
    return pattern.matches("(:v\\d) .* \\1 \\.") ? pathPattern() : pattern;
  }

  private String path(int depth) {
    return switch (random.nextInt(depth == 0 ? 2 : 8)) {
      case 0 -> predicate();
      case 1 -> "^" + predicate();
      case 2 -> "(" + predicate() + "/" + pick("", "^") + predicate() + ")" + pick("", "+");
      case 3 -> "(" + path(depth - 1) + "|" + path(depth - 1) + ")";
      case 4 -> "!(" + predicate() + pick("", "|^" + predicate()) + ")";
      default -> "(" + pick(path(0), path(0) + "|" + path(0)) + ")" + pick("*", "+", "?");
    };
  }

  private String expression(int size, int depth) {
    Supplier<String> inner = () -> expression(size - 1, depth);
    Supplier<String> operand = () -> random.nextInt(3) == 0 ? constant() : variable();
    return switch (random.nextInt(size <= 0 ? 8 : depth < 0 ? 14 : 15)) {
      case 0, 1 -> variable() + pick(" = ", " != ") + operand.get();
      case 2 -> variable() + pick(" < ", " <= ", " > ", " >= ") + literal();
      case 3 ->
          pick(
                  "BOUND(%s)",
                  "!BOUND(%s)",
                  "isIRI(%s)",
                  "isLiteral(%s)",
                  "%s",
                  "!isBlank(%s)",
                  "LANG(%s) = 'en'",
                  "langMatches(LANG(%s), '*')",
                  "DATATYPE(%s) = xsd:integer",
                  "STRSTARTS(STR(%s), 'urn:x:v1')",
                  "STR(%s) = 'a'")
              .formatted(variable());
      case 4 -> "sameTerm(" + variable() + ", " + operand.get() + ")";
      case 5 ->
          pick("STRSTARTS", "CONTAINS", "STRENDS", "REGEX")
              + "("
              + variable()
              + ", "
              + pick("\"a\"", "\"b\"", "\"\"")
              + ")";
      case 6 ->
          variable() + pick(" IN (", " NOT IN (") + vertex() + ", " + pick(vertex(), "\"a\"") + ")";
      case 7 -> literal() + pick(" < ", " >= ", " = ") + variable();
      case 8 -> "(" + inner.get() + " || " + inner.get() + ")";
      case 9 -> "(" + inner.get() + " && " + inner.get() + ")";
      case 10 -> "!(" + inner.get() + ")";
      case 11 -> "COALESCE(" + variable() + ", " + operand.get() + ")";
      case 12 -> "IF(" + inner.get() + ", " + operand.get() + ", " + operand.get() + ")";
      case 13 -> "(" + variable() + " * 2 > 2)";
      default -> "EXISTS " + group(depth, true);
    };
  }

  private String end() {
    return random.nextInt(6) == 0 ? vertex() : variable();
  }

  private String constant() {
    return random.nextBoolean() ? vertex() : pick(literal(), literal(), ":C1", graph());
  }

  public String variable() {
    return pick("?a", "?b", "?c", "?d");
  }

  private String vertex() {
    return ":v" + random.nextInt(8);
  }

  private String predicate() {
    return ":p" + random.nextInt(4);
  }

  private String literal() {
    return LITERALS.get(random.nextInt(LITERALS.size()));
  }

  public String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  public int below(int limit) {
    return random.nextInt(limit);
  }

  public static String repeat(int count, Supplier<String> part, String separator) {
    return Stream.generate(part).limit(count).collect(Collectors.joining(separator));
  }
}
