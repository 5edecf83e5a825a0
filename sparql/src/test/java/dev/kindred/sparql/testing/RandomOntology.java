package dev.kindred.sparql.testing;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

/// Seeded axioms, data and patterns over one small vocabulary, as text. It is so small that cycles,
/// recursive definitions and triples that follow in several ways are common.
public final class RandomOntology {
  public static final String PREFIXES =
      "PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> "
          + "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> "
          + "PREFIX owl: <http://www.w3.org/2002/07/owl#> ";

  /// Which classes and properties are their own subclasses and subproperties depends on the
  /// axiomatic triples, so a pattern that could match any triple leaves the hierarchies out.
  private static final String NOT_HIERARCHY =
      " FILTER(%s NOT IN (rdfs:subClassOf, rdfs:subPropertyOf))";

  private static final Pattern CONSTANT = Pattern.compile(":[vCp]\\d+");

  private final Random random;
  private final int classes;
  private final int properties;
  private final int vertices;
  private final boolean graphs;

  /// Whether classes are also used as vertices, and `rdf:type` as a property like any other.
  private final boolean punning;

  private int defined;

  public RandomOntology(long seed) {
    random = new Random(seed * 7919 + 1);
    classes = 4 + below(6);
    properties = 3 + below(4);
    vertices = 5 + below(8);
    graphs = below(3) == 0;
    punning = seed % 6 == 5;
  }

  public int below(int bound) {
    return random.nextInt(bound);
  }

  public String pick(String... choices) {
    return choices[below(choices.length)];
  }

  public String axiom() {
    if (punning && below(6) == 0) {
      return pick(
          property() + " rdfs:subPropertyOf rdf:type",
          "rdf:type rdfs:subPropertyOf " + property(),
          property() + " owl:inverseOf rdf:type",
          "rdf:type " + pick("rdfs:domain ", "rdfs:range ") + type());
    }
    return switch (below(24)) {
      case 0, 1, 2, 3, 4 -> type() + " rdfs:subClassOf " + type();
      case 5, 6, 7 -> property() + " rdfs:subPropertyOf " + property();
      case 8, 9 -> property() + " rdfs:domain " + expression(below(2));
      case 10, 11 -> property() + " rdfs:range " + expression(below(2));
      case 12, 13 -> property() + " owl:inverseOf " + property();
      case 14 -> property() + " a owl:SymmetricProperty";
      case 15, 16 -> property() + " a owl:TransitiveProperty";
      case 17 -> property() + " owl:equivalentProperty " + property();
      case 18, 19 -> type() + " owl:equivalentClass " + expression(below(3));
      case 20 -> expression(2) + " rdfs:subClassOf " + type();
      case 21 -> type() + " rdfs:subClassOf " + expression(2);
      case 22 -> type() + pick(" owl:intersectionOf ", " owl:unionOf ") + list(below(2));
      default ->
          ":R"
              + defined++
              + " "
              + restriction(0)
              + pick(" ; rdfs:subClassOf ", " ; owl:equivalentClass ")
              + type();
    };
  }

  /// A pattern that matches some of what [#axiom] writes.
  public String axiomPattern() {
    return pick(
        type() + " rdfs:subClassOf ?o",
        "?s rdfs:subClassOf " + type(),
        type() + " owl:equivalentClass ?o",
        "?s " + pick("owl:intersectionOf", "owl:unionOf", "owl:hasValue") + " ?o",
        "?s owl:onProperty " + property(),
        property() + " ?p ?o");
  }

  private String expression(int depth) {
    if (depth == 0) {
      return type();
    }
    return switch (below(4)) {
      case 0 -> "[ owl:intersectionOf " + list(depth - 1) + " ]";
      case 1 -> "[ owl:unionOf " + list(depth - 1) + " ]";
      default -> "[ " + restriction(depth - 1) + " ]";
    };
  }

  private String list(int depth) {
    return "( "
        + RandomSparql.repeat(2 + below(4) / 3, () -> expression(below(depth + 1)), " ")
        + " )";
  }

  private String restriction(int depth) {
    return "a owl:Restriction ; owl:onProperty "
        + (below(10) == 0 ? "[ owl:inverseOf " + property() + " ]" : property())
        + switch (below(8)) {
          case 0, 1, 2 -> " ; owl:hasValue " + value();
          case 3 -> " ; owl:someValuesFrom owl:Thing";
          default -> " ; owl:someValuesFrom " + expression(below(depth + 1));
        };
  }

  public String fact() {
    return vertex() + (below(3) == 0 ? " a " + type() : " " + property() + " " + value());
  }

  /// Some triples or patterns, in the default graph or a named one.
  public String anywhere(String triples) {
    return graphs && below(3) == 0 ? "GRAPH " + graph() + " { " + triples + " }" : triples + " .";
  }

  public String graph() {
    return pick(":g0", ":g1");
  }

  /// The graphs that a query's default graph is the merge of, or none for the store's own.
  public List<String> from() {
    return graphs && below(6) == 0 ? List.of(":g0", graph()) : List.of();
  }

  /// A SELECT, in which `%s` stands where FROM may.
  public String query() {
    String variable = variable();
    String head =
        pick(
            "*",
            "*",
            "*",
            variable,
            "DISTINCT " + variable,
            "(COUNT(*) AS ?n)",
            "(COUNT(DISTINCT " + variable + ") AS ?n)");
    if (below(12) == 0) {
      return "SELECT ?k (COUNT(*) AS ?n) %s { ?a a ?k . "
          + pick("", triple())
          + " } GROUP BY ?k HAVING(COUNT(*) > 0)";
    }
    String body = RandomSparql.repeat(1 + below(2), this::element, " ");
    if (graphs && below(3) == 0) {
      body = "GRAPH " + pick("?g", graph()) + " { " + body + " } " + pick("", "", triple());
    }
    return "SELECT " + head + " %s { " + body + " }";
  }

  /// A text of the same shape, with other vertices and some other classes and properties.
  public String withNewConstants(String text) {
    boolean all = random.nextBoolean();
    return CONSTANT
        .matcher(text)
        .replaceAll(
            found ->
                switch (found.group().charAt(1)) {
                  case 'v' -> vertex();
                  case 'C' -> all ? type() : found.group();
                  default -> all && below(3) == 0 ? property() : found.group();
                });
  }

  private String element() {
    return switch (below(16)) {
      case 0 -> triple() + " OPTIONAL { " + simple() + " }";
      case 1 -> triple() + " MINUS { " + simple() + " }";
      case 2 -> triple() + " FILTER " + pick("", "NOT ") + "EXISTS { " + triple() + " }";
      case 3 -> "{ " + simple() + " } UNION { " + simple() + " }";
      case 4 -> "VALUES ?k { " + type() + " " + type() + " } " + end() + " a ?k .";
      case 5 -> "VALUES ?q { " + property() + " rdf:type } " + end() + " ?q " + end() + " .";
      case 6, 7 -> simple() + " " + simple();
      default -> simple();
    };
  }

  private String simple() {
    return switch (below(14)) {
      case 0, 1 -> end() + " a ?k .";
      case 2 ->
          vertex()
              + " ?p "
              + pick("?a", "?b", "?k", value(), type())
              + " ."
              + (punning ? NOT_HIERARCHY.formatted("?p") : "");
      case 3 ->
          variable()
              + " ?p "
              + pick(variable(), variable(), value(), type())
              + " ."
              + NOT_HIERARCHY.formatted("?p");
      case 4, 5 -> path();
      default -> triple();
    };
  }

  /// A pattern with a constant predicate and class, whose variables stand for vertices and values.
  public String triple() {
    return random.nextBoolean()
        ? end() + " a " + type() + " ."
        : end() + " " + property() + " " + (below(5) == 0 ? value() : variable()) + " .";
  }

  private String path() {
    String step = pick(property(), "^" + property(), "(" + property() + "|" + property() + ")");
    return switch (below(7)) {
      case 0 -> vertex() + " " + step + pick("* ", "? ") + variable() + " .";
      case 1 -> variable() + " " + step + "* " + vertex() + " .";
      case 2 -> end() + " (" + step + "/" + property() + ")+ " + variable() + " .";
      case 3 -> end() + " " + step + "/a " + pick("?k", type()) + " .";
      case 4 ->
          vertex()
              + " !("
              + pick("a", property(), "a|" + property())
              + (punning ? "|rdfs:subClassOf|rdfs:subPropertyOf" : "")
              + ") "
              + variable()
              + " .";
      default -> end() + " " + step + pick("+ ", "+ ", " ") + end() + " .";
    };
  }

  private String end() {
    return below(5) == 0 ? vertex() : variable();
  }

  public String variable() {
    return pick("?a", "?a", "?a", "?b", "?b", "?c");
  }

  public String type() {
    return ":C" + below(classes);
  }

  public String property() {
    return ":p" + below(properties);
  }

  private String vertex() {
    return punning && below(4) == 0 ? type() : ":v" + below(vertices);
  }

  private String value() {
    return below(7) == 0 ? pick("1", "2", "'a'", "'a'@en") : vertex();
  }
}
