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
import org.jspecify.annotations.Nullable;

/// Writes queries as users do, around a pattern that is drawn from the data.
final class Script {
  /// `ALL` is the pattern, or `REST` and its `LAST` edge. `?near` and `?far` are two of its
  /// variables, and `PATH` is one of its predicates.
  private static final List<String> FORMS =
      """
      SELECT DISTINCT ?far { ALL } LIMIT 100
      SELECT * { REST OPTIONAL { LAST } } LIMIT 50
      SELECT ?near { REST FILTER NOT EXISTS { LAST } } LIMIT 100
      SELECT * { { REST } UNION { LAST } } LIMIT 50
      SELECT * { ALL FILTER(?far > 1000 || ?far = "none"@en) } LIMIT 20
      SELECT ?near ?size { ALL FILTER(?near != ?far) BIND(STRLEN(STR(?far)) + 1 AS ?size) } LIMIT 100
      SELECT ?far { ALL FILTER(CONTAINS(LCASE(STR(?far)), "a") && !REGEX(STR(?near), "^x.y")) } LIMIT 50
      SELECT ?far (COUNT(*) AS ?count) { { SELECT * { ALL } LIMIT 5000 } } GROUP BY ?far ORDER BY DESC(?count) LIMIT 10
      SELECT ?near (MAX(?far) AS ?most) (SUM(?far) AS ?sum) { { SELECT * { ALL } LIMIT 2000 } } GROUP BY ?near
      SELECT ?end { { SELECT ?near { ALL } LIMIT 5 } ?near PATH+ ?end } LIMIT 50
      SELECT ?property ?value { { SELECT ?near { ALL } LIMIT 5 } ?near ?property ?value } LIMIT 50
      ASK { ALL }
      CONSTRUCT { LAST } WHERE { ALL } LIMIT 30
      """
          .lines()
          .toList();

  /// The commonest queries, which get most of the time.
  private static final List<String> PLAIN_FORMS =
      List.of("SELECT ?near ?far { ALL }", "SELECT * WHERE { ALL }");

  private static final List<String> LIMITS =
      List.of(" LIMIT 20000", " LIMIT 300", " LIMIT 10", " LIMIT 5");

  /// These read every match, so they are kept for patterns with a cycle or a named vertex, and a
  /// few more.
  private static final List<String> WHOLE_FORMS =
      """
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

  private final SplittableRandom random;
  private final List<Edge> edges;
  private final Map<String, String> parts;
  private final List<String> namespaces = new ArrayList<>();
  private String last = "";
  private int composed;

  private Script(List<Edge> edges, SplittableRandom random) {
    this.edges = edges;
    this.random = random;
    List<Variable> variables = List.copyOf(Variables.of(edges));
    this.parts =
        Map.of(
            "ALL", write(edges),
            "REST", write(edges.subList(0, Math.max(1, edges.size() - 1))),
            "LAST", write(List.of(edges.getLast())),
            "PATH", write(edges.getFirst().predicate()),
            "?near", write(variables.getFirst()),
            "?far", variables.size() > 1 ? write(variables.getLast()) : "?unbound");
  }

  /// The script of a random pattern, or null if none was found that is plain to write.
  static @Nullable Script draw(Graph graph, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    RandomPatterns patterns = new RandomPatterns(graph, seed);
    List<Edge> edges =
        random.nextInt(4) == 0
            ? patterns.nextCyclic()
            : patterns.next(1 + random.nextInt(MOST_EDGES));
    return Variables.of(edges).isEmpty() || !edges.stream().allMatch(Script::isPlain)
        ? null
        : new Script(edges, random);
  }

  /// Mostly a new query, and sometimes the last one again, as it was or in another text of its
  /// shape.
  String next() {
    last =
        switch (last.isEmpty() ? -1 : random.nextInt(10)) {
          case 0 -> last;
          case 1 -> last + " # again";
          case 2 -> last.replace(" > 10", " > 20");
          default -> compose();
        };
    return last;
  }

  private String compose() {
    StringBuilder text = new StringBuilder();
    for (int number = 0; number < namespaces.size(); number++) {
      text.append("PREFIX n" + number + ": <" + namespaces.get(number) + ">\n");
    }
    composed++;
    String form = form();
    return text.append(
            PLACEHOLDER
                .matcher(form)
                .replaceAll(
                    found ->
                        Matcher.quoteReplacement(Objects.requireNonNull(parts.get(found.group())))))
        .toString();
  }

  private String form() {
    boolean whole =
        RandomPatterns.hasCycle(edges)
            || edges.stream().anyMatch(Script::namesVertex)
            || random.nextInt(16) == 0;
    if (random.nextInt(4) == 0) {
      return pick(whole && random.nextBoolean() ? WHOLE_FORMS : FORMS);
    }
    // Another offset makes another shape, which must be parsed and planned.
    return pick(PLAIN_FORMS)
        + (whole && composed < 3
            ? ""
            : pick(composed == 1 ? LIMITS : LIMITS.subList(2, 4)) + " OFFSET " + composed);
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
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
