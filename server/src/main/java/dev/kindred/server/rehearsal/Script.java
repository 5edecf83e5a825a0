package dev.kindred.server.rehearsal;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.profiler.RandomPatterns;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Writes queries as users do, around a pattern that is drawn from the data.
final class Script {
  /// `ALL` is the pattern, or `REST` and its `LAST` edge. `?near` and `?far` are two of its
  /// variables, and `PATH` is one of its predicates.
  private static final List<String> FORMS =
      """
      SELECT ?near ?far { ALL } LIMIT 3000
      SELECT * WHERE { ALL } LIMIT 200
      SELECT DISTINCT ?far { ALL } LIMIT 500
      SELECT * { REST OPTIONAL { LAST } } LIMIT 200
      SELECT ?near { REST FILTER NOT EXISTS { LAST } } LIMIT 100
      SELECT * { { REST } UNION { LAST } } LIMIT 200
      SELECT * { ALL FILTER(?far > 1000 || ?far = "none"@en) } LIMIT 20
      SELECT ?near ?size { ALL FILTER(?near != ?far) BIND(STRLEN(STR(?far)) + 1 AS ?size) } LIMIT 300
      SELECT ?far { ALL FILTER(CONTAINS(LCASE(STR(?far)), "a") && !REGEX(STR(?near), "^x.y")) } LIMIT 50
      SELECT ?far (COUNT(*) AS ?count) { { SELECT * { ALL } LIMIT 5000 } } GROUP BY ?far ORDER BY DESC(?count) LIMIT 10
      SELECT ?near (MAX(?far) AS ?most) (SUM(?far) AS ?sum) { { SELECT * { ALL } LIMIT 2000 } } GROUP BY ?near
      SELECT ?end { { SELECT ?near { ALL } LIMIT 5 } ?near PATH+ ?end } LIMIT 200
      SELECT ?property ?value { { SELECT ?near { ALL } LIMIT 5 } ?near ?property ?value } LIMIT 200
      ASK { ALL }
      CONSTRUCT { LAST } WHERE { ALL } LIMIT 100
      """
          .lines()
          .toList();

  /// These read every match, so they are kept for patterns that start from one vertex, and a few
  /// more.
  private static final List<String> WHOLE_FORMS =
      """
      SELECT ?near ?far { ALL }
      SELECT * WHERE { ALL }
      SELECT (COUNT(*) AS ?count) { ALL }
      SELECT (COUNT(DISTINCT ?near) AS ?count) { ALL }
      SELECT ?near ?far { ALL } ORDER BY DESC(?far) LIMIT 10
      SELECT ?far (COUNT(?near) AS ?count) { ALL } GROUP BY ?far ORDER BY DESC(?count) ?far LIMIT 10
      """
          .lines()
          .toList();

  private static final Pattern PLACEHOLDER = Pattern.compile("ALL|REST|LAST|PATH|\\?near|\\?far");
  private static final Pattern PLAIN_IRI = Pattern.compile("([a-z]+:[!#-;=?-Z_a-z~]*[/#])(\\w+)");
  private static final Pattern PLAIN_TEXT = Pattern.compile("[ !#-Z_a-z]{0,200}");
  private static final int MOST_EDGES = 6;

  private final Graph graph;
  private final long seed;
  private final SplittableRandom random;
  private final List<String> namespaces = new ArrayList<>();

  Script(Graph graph, long seed) {
    this.graph = graph;
    this.seed = seed;
    this.random = new SplittableRandom(seed);
  }

  /// A query, and perhaps more texts of its shape. None, if no pattern was found that is plain to
  /// write.
  List<String> scene() {
    List<Edge> edges = new RandomPatterns(graph, seed).next(1 + random.nextInt(MOST_EDGES));
    List<Variable> variables = List.copyOf(Variables.of(edges));
    if (variables.isEmpty() || !edges.stream().allMatch(Script::isPlain)) {
      return List.of();
    }
    boolean anchored = edges.stream().anyMatch(Script::namesVertex);
    List<String> forms = random.nextInt(anchored ? 2 : 20) == 0 ? WHOLE_FORMS : FORMS;
    Map<String, String> parts =
        Map.of(
            "ALL", write(edges),
            "REST", write(edges.subList(0, Math.max(1, edges.size() - 1))),
            "LAST", write(List.of(edges.getLast())),
            "PATH", write(edges.getFirst().predicate()),
            "?near", write(variables.getFirst()),
            "?far", variables.size() > 1 ? write(variables.getLast()) : "?unbound");
    StringBuilder text = new StringBuilder();
    for (int number = 0; number < namespaces.size(); number++) {
      text.append("PREFIX n" + number + ": <" + namespaces.get(number) + ">\n");
    }
    text.append(
        PLACEHOLDER
            .matcher(forms.get(random.nextInt(forms.size())))
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(Objects.requireNonNull(parts.get(found.group())))));
    // Another comment makes a new text, and another number a new constant.
    String first = text.toString();
    return random.nextInt(4) > 0
        ? List.of(first)
        : List.of(
            first,
            first,
            first + " # again",
            first.replace("1000", "10"),
            first.replace("1000", "1"));
  }

  private static boolean namesVertex(Edge edge) {
    return edge.subject() instanceof Constant
        || (edge.object() instanceof Constant && !isType(edge.predicate()));
  }

  private static boolean isType(Operand predicate) {
    return predicate.equals(new Constant(new Term.Iri(Vocabulary.RDF_TYPE)));
  }

  /// Whether its terms can be written with no escapes.
  private static boolean isPlain(Edge edge) {
    return Stream.of(edge.subject(), edge.predicate(), edge.object())
        .allMatch(
            operand ->
                !(operand instanceof Constant(Term term))
                    || (term instanceof Term.Iri(String iri) && PLAIN_TEXT.matcher(iri).matches())
                    || (term instanceof Term.Literal literal
                        && PLAIN_TEXT.matcher(literal.lexicalForm()).matches()));
  }

  private String write(List<Edge> edges) {
    StringBuilder text = new StringBuilder();
    Operand subject = null;
    for (Edge edge : edges) {
      text.append(
              edge.subject().equals(subject)
                  ? " ; "
                  : (subject == null ? "" : " .\n  ") + write(edge.subject()) + " ")
          .append(write(edge.predicate()))
          .append(' ')
          .append(write(edge.object()));
      subject = edge.subject();
    }
    return text.toString();
  }

  private String write(Operand operand) {
    return switch (operand) {
      case Variable variable -> "?" + variable.name();
      case Constant(Term.Iri(String iri)) -> isType(operand) ? "a" : abbreviate(iri);
      case Constant(Term term) -> term.toString();
    };
  }

  private String abbreviate(String iri) {
    Matcher parts = PLAIN_IRI.matcher(iri);
    if (!parts.matches()) {
      return "<" + iri + ">";
    }
    if (!namespaces.contains(parts.group(1))) {
      namespaces.add(parts.group(1));
    }
    return "n" + namespaces.indexOf(parts.group(1)) + ":" + parts.group(2);
  }
}
