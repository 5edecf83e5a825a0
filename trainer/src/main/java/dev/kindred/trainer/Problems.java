package dev.kindred.trainer;

import dev.kindred.algebra.Query;
import dev.kindred.sparql.Sparql;
import dev.kindred.store.KindredException;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.Set;
import java.util.SplittableRandom;

/// Supplies the patterns to train on and those that are held out, from queries or from the data.
final class Problems {
  private static final int[] REPORTED_SIZES = {4, 8, 16, 24, 32};
  private static final int[] TRAINED_SIZES = {16, 4, 24, 8, 32, 12, 20, 6, 28, 16, 24, 8, 32};
  private static final int ONE_HELD_OUT_IN = 5;

  private final Sparql sparql;
  private final Graph graph;
  private final PatternDrawer drawer;
  private final List<Query> trained = new ArrayList<>();
  private final List<Query> heldOut = new ArrayList<>();
  private final Set<String> drawnTexts = new HashSet<>();

  /// @param texts the queries to use, or none to draw them
  Problems(
      Sparql sparql, Graph graph, SequencedMap<String, String> texts, SplittableRandom random) {
    this.sparql = sparql;
    this.graph = graph;
    GraphScope scope = sparql.options().unionDefaultGraph() ? GraphScope.UNION : GraphScope.DEFAULT;
    this.drawer = new PatternDrawer(graph, scope, random);
    List<Query> queries = parse(texts, sparql);
    Collections.shuffle(queries, random);
    for (int place = 0; place < queries.size(); place++) {
      (place % ONE_HELD_OUT_IN == 1 ? heldOut : trained).add(queries.get(place));
    }
  }

  /// The distinct queries among some texts. A mistake is reported with its query's name.
  static List<Query> parse(SequencedMap<String, String> texts, Sparql sparql) {
    Map<String, Query> queries = new LinkedHashMap<>();
    texts.forEach(
        (name, text) -> {
          try {
            queries.put(text, sparql.prepare(text).statement().query());
          } catch (KindredException e) {
            throw new KindredException(name + ": " + e.getMessage(), e);
          }
        });
    return new ArrayList<>(queries.values());
  }

  /// Tells the problems of training apart: given queries come again when all have had their turn.
  int identityOf(int turn) {
    return trained.isEmpty() ? turn : turn % trained.size();
  }

  Optional<Problem> toTrainOn(int turn) {
    return (trained.isEmpty()
            ? draw(turn, TRAINED_SIZES)
            : Optional.of(trained.get(identityOf(turn))))
        .flatMap(query -> Problem.of(query, graph));
  }

  int heldOutCount() {
    return trained.isEmpty() ? Integer.MAX_VALUE : heldOut.size();
  }

  Optional<Query> heldOut(int turn) {
    return trained.isEmpty() ? drawn(turn) : Optional.of(heldOut.get(turn));
  }

  /// A new pattern. Sizes take turns, and so do sparse and dense.
  Optional<Query> drawn(int turn) {
    return draw(turn, REPORTED_SIZES);
  }

  private Optional<Query> draw(int turn, int[] sizes) {
    return drawer
        .draw(sizes[turn % sizes.length], turn / sizes.length % 2 == 0)
        .filter(drawnTexts::add)
        .map(text -> sparql.prepare(text).statement().query());
  }
}
