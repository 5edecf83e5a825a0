package dev.kindred.neo4j.plan;

import dev.kindred.neo4j.query.Pattern;
import dev.kindred.neo4j.query.Way;
import dev.kindred.neo4j.statistics.Statistics;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/// A Neo4j database as type inference and the estimator see it: counts, with no edge behind them.
///
/// Each label set is a kind. Each hop of one pattern is a predicate, which merges the types and
/// directions that the hop allows. Such a pattern has no constant, so no list is asked for.
final class CountedGraph implements Graph, Dictionary {
  private final Statistics statistics;
  private final Kinds kinds;
  private final List<KindLinks> links;

  CountedGraph(Statistics statistics, List<Pattern.Hop> hops) {
    this.statistics = statistics;
    List<Kind> all = new ArrayList<>();
    for (Statistics.LabelSet set : statistics.labelSets()) {
      long first = all.isEmpty() ? 0 : all.getLast().end();
      all.add(new Kind(first, first + set.nodes(), Kind.Category.TYPED, new long[0], ""));
    }
    this.kinds = new Kinds(all);
    this.links =
        hops.stream()
            .map(
                hop ->
                    new KindLinks(
                        formation(hop.way()),
                        formation(hop.way().reverse()),
                        derivation(hop.way())))
            .toList();
  }

  /// The predicate of a hop, whose id is the hop's number.
  static Term predicate(int hop) {
    return Term.Literal.integer(hop);
  }

  private KindLinks.Formation formation(Way way) {
    long[] edges = new long[kinds.count()];
    statistics.along(way).forEach(link -> edges[link.start()] += link.relationships());
    int[] present = IntStream.range(0, edges.length).filter(kind -> edges[kind] > 0).toArray();
    return new KindLinks.Formation(
        present,
        IntStream.of(present)
            .mapToLong(kind -> Math.min(edges[kind], nodesWith(kind, way)))
            .toArray(),
        IntStream.of(present).mapToLong(kind -> edges[kind]).toArray());
  }

  private long nodesWith(int kind, Way way) {
    long measured =
        statistics.labelSets().get(kind).arms().stream()
            .filter(arm -> way.has(arm.type(), arm.outgoing()))
            .mapToLong(Statistics.Arm::nodes)
            .sum();
    return measured == 0 ? kinds.size(kind) : Math.min(measured, kinds.size(kind));
  }

  private KindLinks.Derivation derivation(Way way) {
    int count = kinds.count();
    SortedMap<Integer, Long> pairs = new TreeMap<>();
    statistics
        .along(way)
        .forEach(
            link ->
                pairs.merge(link.start() * count + link.end(), link.relationships(), Long::sum));
    return new KindLinks.Derivation(
        pairs.keySet().stream().mapToInt(pair -> pair / count).toArray(),
        pairs.keySet().stream().mapToInt(pair -> pair % count).toArray(),
        pairs.values().stream().mapToLong(edges -> edges).toArray());
  }

  @Override
  public long version() {
    return 0;
  }

  @Override
  public Dictionary dictionary() {
    return this;
  }

  @Override
  public Kinds kinds() {
    return kinds;
  }

  @Override
  public long quadCount() {
    return statistics.links().stream().mapToLong(Statistics.Link::relationships).sum();
  }

  @Override
  public long tripleCount(long graph) {
    return graph == NONE ? quadCount() : 0;
  }

  @Override
  public long[] predicates() {
    return LongStream.range(0, links.size()).toArray();
  }

  @Override
  public KindLinks links(long predicate) {
    return links.get((int) predicate);
  }

  @Override
  public Adjacency adjacency(long predicate, Direction direction, GraphScope scope) {
    throw onlyCounts();
  }

  @Override
  public long size() {
    return kinds.first(kinds.count());
  }

  @Override
  public long find(TermBuffer term) {
    return Long.parseLong(((Term.Literal) term.toTerm()).lexicalForm());
  }

  @Override
  public long[] predicatesOf(long vertex, Direction direction) {
    throw onlyCounts();
  }

  @Override
  public Adjacency graphSubjects() {
    throw onlyCounts();
  }

  @Override
  public Decoder decoder() {
    throw onlyCounts();
  }

  private static UnsupportedOperationException onlyCounts() {
    return new UnsupportedOperationException("The data is in Neo4j, and only its counts are here");
  }
}
