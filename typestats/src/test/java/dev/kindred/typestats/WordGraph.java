package dev.kindred.typestats;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.Transaction;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/// A store of triples written as words, such as `ada a Person`, and a matcher that tries them all.
final class WordGraph implements Evaluation, AutoCloseable {
  private final Set<List<String>> triples = new LinkedHashSet<>();
  private final Store store;
  private Snapshot snapshot;

  WordGraph(Path folder, List<String> lines) {
    store = Store.openOrCreate(folder);
    snapshot = store.snapshot();
    toggle(lines);
    store.compact();
    renew();
  }

  /// Adds the triples that are absent, and removes those that are present.
  void toggle(List<String> lines) {
    try (Transaction change = store.begin()) {
      for (String line : new LinkedHashSet<>(lines)) {
        List<String> words = words(line);
        List<TermBuffer> terms =
            words.stream().map(word -> new TermBuffer().set(term(word))).toList();
        if (triples.remove(words)) {
          change.remove(terms.get(0), terms.get(1), terms.get(2), null);
        } else {
          triples.add(words);
          change.add(terms.get(0), terms.get(1), terms.get(2), null);
        }
      }
      change.commit();
    }
    renew();
  }

  long id(String word) {
    return snapshot.graph().dictionary().find(term(word));
  }

  Optional<TypedPattern> infer(List<String> pattern) {
    List<Edge> edges = new ArrayList<>();
    for (String line : pattern) {
      List<Operand> ends = words(line).stream().map(WordGraph::operand).toList();
      edges.add(new Edge(ends.get(0), ends.get(1), ends.get(2), Scope.DEFAULT));
    }
    return TypeInference.infer(Plan.Pattern.of(edges), snapshot.graph(), this);
  }

  /// Each match, as the word for each variable.
  List<Map<String, String>> matches(List<String> pattern) {
    List<Map<String, String>> rows = List.of(Map.of());
    for (String line : pattern) {
      List<String> wanted = words(line);
      rows =
          rows.stream()
              .flatMap(
                  row ->
                      triples.stream()
                          .filter(triple -> triple.get(1).equals(wanted.get(1)))
                          .flatMap(triple -> extend(row, wanted, triple)))
              .toList();
    }
    return rows;
  }

  private static Stream<Map<String, String>> extend(
      Map<String, String> row, List<String> wanted, List<String> triple) {
    Map<String, String> longer = new HashMap<>(row);
    for (int place = 0; place < 3; place++) {
      String word = wanted.get(place);
      String found = triple.get(place);
      if (!found.equals(word.startsWith("?") ? longer.computeIfAbsent(word, _ -> found) : word)) {
        return Stream.empty();
      }
    }
    return Stream.of(longer);
  }

  private void renew() {
    snapshot.close();
    snapshot = store.snapshot();
  }

  private static List<String> words(String line) {
    return List.of(line.split(" ", -1));
  }

  private static Operand operand(String word) {
    return word.startsWith("?") ? new Variable(word.substring(1)) : new Constant(term(word));
  }

  private static Term term(String word) {
    return new Term.Iri(word.equals("a") ? Vocabulary.RDF_TYPE : "urn:" + word);
  }

  @Override
  public void checkCancelled() {}

  @Override
  public Instant now() {
    return Instant.EPOCH;
  }

  @Override
  public void charge(long bytes) {}

  @Override
  public void checkRoom(long bytes) {}

  @Override
  public void close() {
    snapshot.close();
    store.close();
  }
}
