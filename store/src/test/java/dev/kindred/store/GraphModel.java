package dev.kindred.store;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/// Compares everything that a [Graph] says with what follows naively from its quads.
final class GraphModel {
  private record Edge(long source, long predicate, long neighbour, long graph) {
    Edge facing(Direction direction) {
      return direction == Direction.FORWARD
          ? this
          : new Edge(/* source= */ neighbour, predicate, /* neighbour= */ source, graph);
    }
  }

  private final Graph graph;
  private final Random random;
  private final Map<Term, Long> ids = new HashMap<>();
  private final List<Edge> edges = new ArrayList<>();

  private GraphModel(Graph graph, Collection<Quad> quads, Random random) {
    this.graph = graph;
    this.random = random;
    for (Quad quad : new LinkedHashSet<>(quads)) {
      edges.add(
          new Edge(id(quad.subject()), id(quad.predicate()), id(quad.object()), id(quad.graph())));
    }
  }

  static void verify(Store store, Collection<Quad> quads, Random random) {
    store.check();
    try (Snapshot snapshot = store.snapshot()) {
      GraphModel model = new GraphModel(snapshot.graph(), quads, random);
      model.verifyDictionary();
      model.verifyKinds();
      model.verifyGraphs();
      model.verifyPredicates();
    }
  }

  private long id(Term term) {
    return term == null ? Dictionary.NONE : ids.computeIfAbsent(term, graph.dictionary()::find);
  }

  private void verifyDictionary() {
    assertEquals(ids.size(), graph.dictionary().size());
    assertEquals(Dictionary.NONE, graph.dictionary().find(Quad.iri("absent")));
    Dictionary.Decoder decoder = graph.dictionary().decoder();
    List<Term> terms = new ArrayList<>(ids.keySet());
    terms.forEach(term -> assertEquals(term, decoder.decode(id(term)).toTerm()));
    terms.removeIf(_ -> random.nextBoolean());
    terms.sort(Comparator.comparingLong(this::id));
    terms.forEach(term -> assertEquals(term, decoder.decode(id(term)).toTerm()));
  }

  private void verifyKinds() {
    long type = graph.dictionary().find(new Term.Iri(Vocabulary.RDF_TYPE));
    Map<Long, List<Edge>> outgoing = edges.stream().collect(groupingBy(Edge::source));
    Map<List<Object>, Kind> kindsBySignature = new HashMap<>();
    ids.forEach(
        (term, id) -> {
          Kind kind = graph.kinds().get(graph.kinds().indexOf(id));
          if (term instanceof Term.Literal literal) {
            assertEquals(literal.isString(), kind.category() == Kind.Category.STRING);
            assertEquals(!literal.language().isEmpty(), kind.category() == Kind.Category.TAGGED);
            assertThat(kind.datatype()).isIn("", literal.datatype());
          } else if (term instanceof Term.TripleTerm) {
            assertEquals(Kind.Category.TRIPLE_TERM, kind.category());
          } else {
            List<Edge> own = outgoing.getOrDefault(id, List.of());
            long[] types =
                sorted(own.stream().filter(edge -> edge.predicate == type).map(Edge::neighbour));
            var category = types.length > 0 ? Kind.Category.TYPED : Kind.Category.UNTYPED;
            long[] signature = types.length > 0 ? types : sorted(own.stream().map(Edge::predicate));
            if (kind.category() != Kind.Category.GENERIC) {
              assertEquals(category, kind.category());
              assertArrayEquals(signature, kind.signature());
            }
            List<Object> key = List.of(category, Arrays.toString(signature));
            assertEquals(kind, kindsBySignature.computeIfAbsent(key, _ -> kind));
          }
        });
    graph.kinds().list().forEach(kind -> assertTrue(kind.size() > 0));
  }

  private void verifyGraphs() {
    assertEquals(edges.size(), graph.quadCount());
    Map<Long, Long> counts = edges.stream().collect(groupingBy(Edge::graph, counting()));
    for (long id = -2; id <= ids.size(); id++) {
      assertEquals(counts.getOrDefault(id, 0L), graph.tripleCount(id));
    }
    List<Edge> subjects =
        edges.stream()
            .filter(edge -> edge.graph != Dictionary.NONE)
            .map(
                edge ->
                    new Edge(
                        /* source= */ edge.graph,
                        0,
                        /* neighbour= */ edge.source,
                        /* graph= */ Dictionary.NONE))
            .toList();
    assertTrue(graph.graphSubjects().isExact());
    verifyAdjacency(graph.graphSubjects(), subjects, GraphScope.UNION);
  }

  private void verifyPredicates() {
    assertArrayEquals(sorted(edges.stream().map(Edge::predicate)), graph.predicates());
    long[] some = sorted(edges.stream().map(Edge::graph).filter(id -> id >= 0 && id % 2 == 0));
    List<GraphScope> scopes =
        List.of(
            GraphScope.DEFAULT,
            GraphScope.UNION,
            GraphScope.EACH,
            GraphScope.EACH_NAMED,
            new GraphScope(false, null, true),
            new GraphScope(false, new long[0], true),
            new GraphScope(random.nextBoolean(), some, true),
            new GraphScope(random.nextBoolean(), some, false));
    for (Direction direction : Direction.values()) {
      List<Edge> facing = edges.stream().map(edge -> edge.facing(direction)).toList();
      Map<Long, Set<Long>> sets =
          facing.stream().collect(groupingBy(Edge::source, mapping(Edge::predicate, toSet())));
      for (long id = -2; id <= ids.size(); id++) {
        assertArrayEquals(
            sorted(sets.getOrDefault(id, Set.of()).stream()), graph.predicatesOf(id, direction));
      }
      Map<Long, List<Edge>> groups = new HashMap<>(Map.of(Dictionary.NONE, List.of()));
      groups.putAll(facing.stream().collect(groupingBy(Edge::predicate)));
      groups.forEach(
          (predicate, own) -> {
            verifyLinks(graph.links(predicate), direction, own);
            for (GraphScope scope : scopes) {
              verifyAdjacency(graph.adjacency(predicate, direction, scope), own, scope);
            }
          });
    }
  }

  private void verifyLinks(KindLinks links, Direction direction, List<Edge> own) {
    Kinds kinds = graph.kinds();
    Map<Integer, List<Edge>> byKind =
        own.stream().collect(groupingBy(edge -> kinds.indexOf(edge.source)));
    KindLinks.Formation formation = links.sources(direction);
    assertArrayEquals(
        byKind.keySet().stream().mapToInt(k -> k).sorted().toArray(), formation.kinds());
    for (int i = 0; i < byKind.size(); i++) {
      List<Edge> ofKind = byKind.get(formation.kinds()[i]);
      assertEquals(ofKind.size(), formation.edges()[i]);
      assertEquals(sorted(ofKind.stream().map(Edge::source)).length, formation.vertices()[i]);
    }
    if (direction == Direction.FORWARD) {
      Map<Long, Long> expected = new TreeMap<>();
      for (Edge edge : own) {
        long pair = (long) kinds.indexOf(edge.source) << 32 | kinds.indexOf(edge.neighbour);
        expected.merge(pair, 1L, Long::sum);
      }
      KindLinks.Derivation pairs = links.pairs();
      if (pairs == null) {
        assertThat(expected).hasSizeGreaterThan(256);
        return;
      }
      List<Map.Entry<Long, Long>> found = new ArrayList<>();
      for (int i = 0; i < pairs.edges().length; i++) {
        long pair = (long) pairs.subjectKinds()[i] << 32 | pairs.objectKinds()[i];
        found.add(Map.entry(pair, pairs.edges()[i]));
      }
      assertEquals(new ArrayList<>(expected.entrySet()), found);
    }
  }

  private void verifyAdjacency(Adjacency adjacency, List<Edge> stored, GraphScope scope) {
    List<Edge> shown =
        stored.stream()
            .filter(edge -> scope.includes(edge.graph))
            .map(edge -> new Edge(edge.source, 0, edge.neighbour, scope.merged() ? 0 : edge.graph))
            .distinct()
            .sorted(Comparator.comparingLong(Edge::neighbour).thenComparingLong(Edge::graph))
            .toList();
    List<Edge> counted = adjacency.isExact() ? shown : stored;
    assertEquals(counted.size(), adjacency.edgeCount());
    verifySources(adjacency, sorted(counted.stream().map(Edge::source)));

    Map<Long, List<Edge>> lists = shown.stream().collect(groupingBy(Edge::source));
    long[] vertices =
        Stream.of(
                LongStream.of(Long.MIN_VALUE, Long.MAX_VALUE, -1, 1L << 32),
                LongStream.rangeClosed(0, ids.size()),
                random.longs(50, 0, ids.size() + 40L).flatMap(id -> LongStream.of(id, id)))
            .flatMapToLong(part -> part)
            .toArray();
    long[] starts = new long[vertices.length];
    long[] ends = new long[vertices.length];
    Neighbours reader = adjacency.neighbours();
    int next = 0;
    while (next < vertices.length) {
      int to = next + 1 + random.nextInt(vertices.length - next);
      int located = reader.locate(vertices, next, to, starts, ends);
      assertTrue(located > next && located <= to);
      for (; next < located; next++) {
        List<Edge> found = new ArrayList<>();
        for (long at = starts[next]; at < ends[next]; at++) {
          long inGraph = scope.merged() ? 0 : reader.graph(at);
          found.add(new Edge(vertices[next], 0, reader.neighbour(at), inGraph));
        }
        assertEquals(found.size(), ends[next] - starts[next]);
        assertEquals(lists.getOrDefault(vertices[next], List.of()), found);
        long target = random.nextInt(ids.size() + 1);
        long sought = starts[next] + found.stream().filter(edge -> edge.neighbour < target).count();
        assertEquals(sought, reader.seek(starts[next], ends[next], target));
        assertEquals(sought, reader.gallop(starts[next], ends[next], target));
      }
    }
  }

  private void verifySources(Adjacency adjacency, long[] sources) {
    assertEquals(sources.length, adjacency.sourceCount());
    for (int rank = 0; rank < sources.length; rank++) {
      assertEquals(sources[rank], adjacency.sourceAt(rank));
      assertEquals(rank, adjacency.rank(sources[rank]));
      assertEquals(rank + 1, adjacency.rank(sources[rank] + 1));
    }
    assertEquals(0, adjacency.rank(Long.MIN_VALUE));
    assertEquals(sources.length, adjacency.rank(Long.MAX_VALUE));
    for (int trial = 0; trial < 5; trial++) {
      long from = random.nextInt(ids.size() + 2) - 1L;
      long to = random.nextInt(2 * ids.size() + 2);
      long[] into = new long[random.nextInt(100)];
      long[] expected =
          Arrays.stream(sources).filter(id -> id >= from && id < to).limit(into.length).toArray();
      assertArrayEquals(
          expected, Arrays.copyOf(into, adjacency.sources(from, to, into, into.length)));
    }
  }

  private static long[] sorted(Stream<Long> numbers) {
    return numbers.mapToLong(Long::longValue).distinct().sorted().toArray();
  }
}
