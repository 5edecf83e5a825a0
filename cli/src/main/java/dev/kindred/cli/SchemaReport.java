package dev.kindred.cli;

import dev.kindred.engine.explain.TermNames;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// Describes a graph's kinds and predicates, the largest first.
final class SchemaReport {
  private static final int KINDS_AT_AN_END = 2;

  private final Graph graph;
  private final int top;
  private final Dictionary.Decoder decoder;
  private final Map<String, String> prefixes = new LinkedHashMap<>();
  private final TermNames names = new TermNames(prefixes);
  private final StringBuilder text = new StringBuilder();

  SchemaReport(Graph graph, int top) {
    this.graph = graph;
    this.top = top;
    this.decoder = graph.dictionary().decoder();
  }

  String write(Map<String, Long> files) {
    List<Kind> kinds = largest(graph.kinds().list(), Kind::size);
    List<Long> predicates =
        largest(Arrays.stream(graph.predicates()).boxed().toList(), this::edges);
    predicates.forEach(this::addPrefix);
    kinds.forEach(kind -> Arrays.stream(kind.signature()).limit(3).forEach(this::addPrefix));
    long bytes = files.values().stream().mapToLong(Long::longValue).sum();

    line(
        graph.quadCount(),
        "triples, "
            + Units.count(graph.tripleCount(Dictionary.NONE))
            + " of them in the default graph");
    line(graph.graphSubjects().sourceCount(), "named graphs");
    line(graph.dictionary().size(), "terms");
    line(
        bytes,
        String.format(
            Locale.ROOT,
            "bytes on disk, %.1f a triple",
            (double) bytes / Math.max(1, graph.quadCount())));
    text.append("\nFiles\n");
    new TreeMap<>(files).forEach((name, size) -> line(size, name));
    heading("Kinds, with their members", kinds.size(), graph.kinds().count());
    kinds.forEach(kind -> line(kind.size(), names.of(kind, graph.dictionary())));
    heading(
        "Predicates, with their triples and the kinds that they link",
        predicates.size(),
        graph.predicates().length);
    for (long predicate : predicates) {
      KindLinks links = graph.links(predicate);
      line(
          edges(predicate),
          names.of(decoder.decode(predicate).toTerm())
              + "   "
              + end(links.subjects())
              + " → "
              + end(links.objects()));
    }
    text.append('\n');
    prefixes.forEach((prefix, iri) -> text.append("PREFIX " + prefix + ": <" + iri + ">\n"));
    return text.toString();
  }

  private String end(KindLinks.Formation formation) {
    List<Integer> places =
        largest(
            IntStream.range(0, formation.kinds().length).boxed().toList(),
            place -> formation.edges()[place]);
    String shown =
        places.stream()
            .limit(KINDS_AT_AN_END)
            .map(place -> names.of(graph.kinds().get(formation.kinds()[place]), graph.dictionary()))
            .collect(Collectors.joining(" | "));
    int more = formation.kinds().length - KINDS_AT_AN_END;
    return more > 0 ? shown + " | " + more + " more" : shown;
  }

  /// Names an IRI's namespace by its last word.
  private void addPrefix(long id) {
    if (decoder.decode(id).toTerm() instanceof Term.Iri(String iri)
        && !iri.equals(Vocabulary.RDF_TYPE)) {
      String namespace = iri.substring(0, Math.max(iri.lastIndexOf('#'), iri.lastIndexOf('/')) + 1);
      String word =
          namespace
              .replaceAll("\\.(owl|rdf|org|com)\\b|[^A-Za-z]+$", "")
              .replaceAll("[^A-Za-z]+$", "")
              .replaceAll(".*[^A-Za-z]", "");
      if (!word.isEmpty() && !prefixes.containsValue(namespace)) {
        prefixes.put(prefixes.containsKey(word) ? word + prefixes.size() : word, namespace);
      }
    }
  }

  private long edges(long predicate) {
    return graph.adjacency(predicate, Direction.FORWARD, GraphScope.EACH).edgeCount();
  }

  private <T> List<T> largest(List<T> all, ToLongFunction<T> size) {
    return all.stream().sorted(Comparator.comparingLong(size).reversed()).limit(top).toList();
  }

  private void heading(String title, int shown, int total) {
    text.append('\n')
        .append(title)
        .append(
            shown < total ? " (the largest " + shown + " of " + Units.count(total) + ")\n" : "\n");
  }

  private void line(long count, String label) {
    text.append(String.format(Locale.ROOT, "%,15d  %s", count, label)).append('\n');
  }
}
