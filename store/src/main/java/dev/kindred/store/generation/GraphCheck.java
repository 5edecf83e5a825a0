package dev.kindred.store.generation;

import dev.kindred.store.file.Bytes;
import dev.kindred.store.file.StoreFile;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Checks what checksums cannot: that what was written is in order and agrees with itself.
final class GraphCheck {
  private final Graph graph;
  private final StoreFile terms;
  private final StoreFile edges;
  private final StoreFile statistics;
  private final Scalar scalar = new Scalar();
  private final EdgeScan scan = new EdgeScan();

  GraphCheck(Graph graph, StoreFile terms, StoreFile edges, StoreFile statistics) {
    this.graph = graph;
    this.terms = terms;
    this.edges = edges;
    this.statistics = statistics;
  }

  void run() {
    checkTerms();
    long quads = 0;
    long previous = Dictionary.NONE;
    for (long predicate : graph.predicates()) {
      edges.require(predicate > previous, "its predicates are out of order");
      previous = predicate;
      Tally forward = checkEdges(predicate, Direction.FORWARD);
      Tally backward = checkEdges(predicate, Direction.BACKWARD);
      edges.require(
          forward.count == backward.count && forward.digest == backward.digest,
          "the two directions of predicate " + predicate + " disagree");
      quads += forward.count;
    }
    long inGraphs = graph.tripleCount(Dictionary.NONE);
    for (long rank = 0; rank < graph.graphSubjects().sourceCount(); rank++) {
      inGraphs += graph.tripleCount(graph.graphSubjects().sourceAt(rank));
    }
    edges.require(quads == graph.quadCount() && quads == inGraphs, "its counts of quads disagree");
  }

  private void checkTerms() {
    Dictionary dictionary = graph.dictionary();
    statistics.require(
        graph.kinds().first(graph.kinds().count()) == dictionary.size(),
        "its kinds do not cover the terms");
    Dictionary.Decoder decoder = dictionary.decoder();
    Dictionary.Decoder previousDecoder = dictionary.decoder();
    SortKey key = new SortKey();
    SortKey previousKey = new SortKey();
    for (Kind kind : graph.kinds().list()) {
      boolean byValue =
          kind.category() == Kind.Category.NUMBER || kind.category() == Kind.Category.TIME;
      for (long id = kind.first(); id < kind.end(); id++) {
        TermBuffer term = decoder.decode(id);
        terms.require(dictionary.find(term) == id, "its index does not lead to a term");
        if (byValue) {
          checkScalar(dictionary.scalars(kind), id, term);
          terms.require(key.set(term) != SortKey.Order.NONE, "a number or time is ill-formed");
          term = key.buffer();
        }
        if (id > kind.first()) {
          TermBuffer previous = previousDecoder.decode(id - 1);
          if (byValue) {
            previousKey.set(previous);
            previous = previousKey.buffer();
          }
          int order =
              Arrays.compareUnsigned(
                  previous.bytes(), 0, previous.length(), term.bytes(), 0, term.length());
          terms.require(order < 0, "its terms are out of order");
        }
      }
    }
  }

  private void checkScalar(@Nullable Scalars scalars, long id, TermBuffer term) {
    if (scalars != null && scalars.detail(id) != Scalars.UNFIT) {
      terms.require(
          scalar.read(scalars.form(), term.bytes(), term.textStart(), term.length())
              && scalar.value() == scalars.value(id)
              && scalar.detail() == scalars.detail(id),
          "a value is not that of its text");
    }
  }

  private Tally checkEdges(long predicate, Direction direction) {
    Adjacency adjacency = graph.adjacency(predicate, direction, GraphScope.EACH);
    Tally tally = new Tally(predicate, direction);
    scan.run(adjacency, tally);
    edges.require(tally.count == adjacency.edgeCount(), "a predicate's lists miss edges");
    KindLinks.Formation formation = graph.links(predicate).sources(direction);
    long counted = 0;
    for (int i = 0; i < formation.kinds().length; i++) {
      Kind kind = graph.kinds().get(formation.kinds()[i]);
      long vertices = adjacency.rank(kind.end()) - adjacency.rank(kind.first());
      statistics.require(vertices == formation.vertices()[i], "it miscounts a kind's vertices");
      counted += formation.edges()[i];
    }
    statistics.require(counted == tally.count, "it miscounts a predicate's edges");
    return tally;
  }

  /// Checks each edge against the one before, and sums a hash that is the same in both directions.
  private final class Tally implements EdgeScan.Visitor {
    private final long predicate;
    private final Direction direction;
    private long lastSource = Dictionary.NONE;
    private long lastNeighbour;
    private long lastGraph;
    private long count;
    private long digest;

    Tally(long predicate, Direction direction) {
      this.predicate = predicate;
      this.direction = direction;
    }

    @Override
    public void visit(long source, long neighbour, long inGraph) {
      long size = graph.dictionary().size();
      edges.require(
          source < size && neighbour < size && inGraph < size, "an edge has an unknown term");
      if (source == lastSource) {
        edges.require(
            neighbour > lastNeighbour || (neighbour == lastNeighbour && inGraph > lastGraph),
            "a neighbour list is out of order");
      } else {
        edges.require(source > lastSource, "its sources are out of order");
        edges.require(
            Arrays.binarySearch(graph.predicatesOf(source, direction), predicate) >= 0,
            "a vertex's set of predicates lacks one");
      }
      lastSource = source;
      lastNeighbour = neighbour;
      lastGraph = inGraph;
      count++;
      boolean forward = direction == Direction.FORWARD;
      digest +=
          Bytes.mix(
              Bytes.mix(Bytes.mix(inGraph) + (forward ? source : neighbour))
                  + (forward ? neighbour : source));
    }
  }
}
