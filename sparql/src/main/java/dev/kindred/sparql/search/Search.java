package dev.kindred.sparql.search;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Scope;
import dev.kindred.store.KindredException;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.term.Term;
import dev.kindred.text.Hits;
import dev.kindred.text.Matches;
import dev.kindred.text.TextChoices;
import dev.kindred.text.TextIndex;
import dev.kindred.text.TextSearch;
import dev.kindred.typestats.Link;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// One request on one snapshot, for one thread. The index finds literals, and the graph has the
/// triples that hold them.
final class Search {
  private final Graph graph;
  private final GraphScope scope;
  private final boolean limitsEachGraph;
  private final long limit;

  /// Ascending.
  private final long[] predicates;

  private final @Nullable Neighbours[] forward;
  private final Matches matches;

  Search(TextQuery query, Request request, Graph graph, Evaluation evaluation) {
    this.graph = graph;
    this.limit = request.limit();
    this.limitsEachGraph = query.scope() instanceof Scope.Each && isLimited();
    GraphScope graphs = Link.resolve(query.scope(), graph.dictionary());
    this.scope =
        query.namesGraph() && !query.scope().equals(Scope.DEFAULT)
            ? new GraphScope(graphs.defaultGraph(), graphs.named(), false)
            : graphs;
    TextIndex index = TextIndex.of(graph, evaluation);
    this.predicates = Link.findAll(indexed(request.predicates(), graph), graph.dictionary());
    this.forward = new Neighbours[predicates.length];
    this.matches = index.search(TextSearch.parse(request.text()), predicates, request.language());
  }

  /// The predicates to search, or an error if one has no index.
  static List<Term> indexed(List<Term.Iri> asked, Graph graph) {
    if (graph.isPartitioned()) {
      throw new KindredException("text:query is not supported on a cluster");
    }
    Set<String> chosen = TextChoices.predicates(graph.metadata());
    List<Term.Iri> missing = asked.stream().filter(each -> !chosen.contains(each.value())).toList();
    if (!missing.isEmpty()) {
      throw new KindredException(
          "text:query searches "
              + missing.stream().map(Term::toString).collect(Collectors.joining(" and "))
              + ", which the store has no text index of. Make one with: kindred text STORE add "
              + missing.stream()
                  .map(each -> "'" + each.value() + "'")
                  .collect(Collectors.joining(" ")));
    }
    if (chosen.isEmpty()) {
      throw new KindredException(
          "text:query needs a text index, and the store has none. Make one with:"
              + " kindred text STORE add PREDICATE");
    }
    return asked.isEmpty() ? chosen.stream().<Term>map(Term.Iri::new).toList() : List.copyOf(asked);
  }

  boolean isLimited() {
    return limit != Request.NO_LIMIT;
  }

  /// About how many literals match.
  double literals() {
    return (double) matches.estimate();
  }

  /// About how many subjects, or distinct objects, the searched predicates have.
  double sources(Direction direction) {
    return (double)
        Arrays.stream(predicates).map(each -> edges(each, direction).sourceCount()).sum();
  }

  /// About how many triples the searched predicates have.
  double triples() {
    return (double)
        Arrays.stream(predicates).map(each -> edges(each, Direction.FORWARD).edgeCount()).sum();
  }

  /// Gives the hits within the limit, best first, until `wanted` returns false.
  void list(Predicate<Hit> wanted) {
    @Nullable Neighbours[] backward = new Neighbours[predicates.length];
    Map<Long, Long> perGraph = new HashMap<>();
    long left = limitsEachGraph && limit > 0 ? Request.NO_LIMIT : limit;
    for (Hits hits = matches.hits(); left > 0 && hits.next(); ) {
      int place = Arrays.binarySearch(predicates, hits.predicate());
      Neighbours subjects = reader(backward, place, Direction.BACKWARD);
      Neighbours.Span list = subjects.locate(hits.literal());
      for (long position = list.start(); position < list.end() && left > 0; position++) {
        long holder = holder(subjects, position);
        if (limitsEachGraph && perGraph.merge(holder, 1L, Long::sum) > limit) {
          continue;
        }
        left--;
        long subject = subjects.neighbour(position);
        if (!wanted.test(
            new Hit(subject, hits.predicate(), hits.literal(), holder, hits.score()))) {
          return;
        }
      }
    }
  }

  /// One subject's hits, whatever the limit.
  List<Hit> hitsOf(long subject) {
    List<Hit> hits = new ArrayList<>();
    for (int place = 0; place < predicates.length; place++) {
      Neighbours objects = reader(forward, place, Direction.FORWARD);
      Neighbours.Span list = objects.locate(subject);
      for (long position = list.start(); position < list.end(); position++) {
        long literal = objects.neighbour(position);
        float score = matches.score(predicates[place], literal);
        if (score != Matches.NO_MATCH) {
          hits.add(new Hit(subject, predicates[place], literal, holder(objects, position), score));
        }
      }
    }
    return hits;
  }

  private long holder(Neighbours list, long position) {
    return scope.merged() ? Dictionary.NONE : list.graph(position);
  }

  private Neighbours reader(@Nullable Neighbours[] readers, int place, Direction direction) {
    Neighbours reader = readers[place];
    if (reader == null) {
      reader = edges(predicates[place], direction).neighbours();
      readers[place] = reader;
    }
    return reader;
  }

  private Adjacency edges(long predicate, Direction direction) {
    return graph.adjacency(predicate, direction, scope);
  }
}
