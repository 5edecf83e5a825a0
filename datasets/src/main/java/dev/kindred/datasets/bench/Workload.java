package dev.kindred.datasets.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Operand;
import dev.kindred.datasets.LubmGenerator;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.profiler.RandomPatterns;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.Snapshot;
import dev.kindred.store.term.Term;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// The queries of a benchmark, by name.
public final class Workload {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$[A-Z]\\w+");

  private static final int FEWEST_TRIPLES = 3;
  private static final int MOST_TRIPLES = 9;

  private Workload() {}

  /// The queries of `lubm`, `lubm-inferred` or `watdiv`. A template is filled with a term for which
  /// it has rows in the store, if there is one.
  public static SequencedMap<String, String> builtIn(String name, Sparql data, long seed) {
    String[] sections = resource(name + ".rq").split("(?m)^## ", -1);
    String prefixes = sections[0].replaceAll("(?m)^(#.*)?\n", "");
    SplittableRandom random = new SplittableRandom(seed);
    SequencedMap<String, String> queries = new LinkedHashMap<>();
    for (String section : Arrays.asList(sections).subList(1, sections.length)) {
      String[] parts = section.split("\n", 2);
      queries.put(
          parts[0],
          prefixes
              + PLACEHOLDER
                  .matcher(parts[1])
                  .replaceAll(
                      found ->
                          Matcher.quoteReplacement(
                              fill(found.group(), prefixes, parts[1], data, random))));
    }
    return queries;
  }

  /// Whether a store has, in any graph, the ontology that `lubm-inferred` needs.
  public static boolean hasLubmOntology(Database database) {
    Sparql sparql = new Sparql(database, SparqlOptions.DEFAULTS.withUnionDefaultGraph(true));
    String definition =
        "SELECT * { <%sStudent> <http://www.w3.org/2002/07/owl#intersectionOf> ?parts }"
            .formatted(LubmGenerator.ONTOLOGY);
    LongAdder found = new LongAdder();
    database.run(
        sparql.prepare(definition).statement(), new QueryControl(), rows -> found.add(rows.size()));
    return found.sum() > 0;
  }

  /// Some connected patterns of 3 to 9 triples, each of which has a match in a store.
  public static SequencedMap<String, String> random(Database database, int count, long seed) {
    SequencedMap<String, String> queries = new LinkedHashMap<>();
    Function<Operand, String> write =
        operand ->
            operand instanceof Constant(Term term)
                ? ResultFormat.toNTriples(term)
                : operand.toString();
    try (Snapshot snapshot = database.snapshot()) {
      RandomPatterns patterns = new RandomPatterns(snapshot.graph(), seed);
      for (int number = 0; number < count; number++) {
        List<Edge> edges =
            patterns.next(FEWEST_TRIPLES + number % (MOST_TRIPLES - FEWEST_TRIPLES + 1));
        queries.put(
            "random-" + number,
            edges.stream()
                .map(
                    edge ->
                        Stream.of(edge.subject(), edge.predicate(), edge.object())
                            .map(write)
                            .collect(Collectors.joining(" ")))
                .collect(Collectors.joining(" .\n  ", "SELECT * { ", " }\n")));
      }
    }
    return queries;
  }

  /// A SELECT as one that counts its rows, which leaves out the writing of them.
  public static String counted(String query) {
    Matcher prologue = Pattern.compile("(?i)(?:\\s|#.*|(?:PREFIX|BASE)[^>]*>)*+").matcher(query);
    int end = prologue.lookingAt() ? prologue.end() : 0;
    return query.substring(0, end) + "SELECT (COUNT(*) AS ?rows) { " + query.substring(end) + "\n}";
  }

  static String resource(String name) {
    try (InputStream text = Objects.requireNonNull(Workload.class.getResourceAsStream(name))) {
      return new String(text.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String fill(
      String placeholder, String prefixes, String template, Sparql data, SplittableRandom random) {
    List<Term> terms = new ArrayList<>();
    String choices =
        prefixes
            + "SELECT DISTINCT "
            + placeholder
            + " "
            + template.substring(template.indexOf('{'))
            + " ORDER BY "
            + placeholder;
    data.database()
        .run(
            data.prepare(choices).statement(),
            new QueryControl(),
            rows ->
                IntStream.range(0, rows.size())
                    .forEach(row -> terms.add(rows.decode(0, rows.column(0)[row]).toTerm())));
    return terms.isEmpty()
        ? ":" + placeholder.substring(1) + "0"
        : ResultFormat.toNTriples(terms.get(random.nextInt(terms.size())));
  }
}
