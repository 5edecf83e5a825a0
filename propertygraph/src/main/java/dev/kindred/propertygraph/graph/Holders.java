package dev.kindred.propertygraph.graph;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.graph.TripleTerms;
import dev.kindred.store.term.Term;
import dev.kindred.typestats.NeighbourList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Gatherers;
import java.util.stream.LongStream;

/// Goes by ids between triples and their *holders*: the reifiers that have their relationships'
/// properties. For one thread.
public final class Holders {
  private static final int SPLIT_AT_ONCE = 1024;

  private final Graph graph;
  private final TripleTerms triples;
  private final Neighbours reifiers;
  private final Neighbours reified;
  private final Dictionary.Decoder decoder;
  private final long[] parts = new long[3];

  /// Takes a triple, and says whether more are wanted.
  public interface TripleVisitor {
    boolean visit(long subject, long predicate, long object);
  }

  public Holders(Graph graph) {
    long reifies = graph.dictionary().find(Mapping.REIFIES);
    this.graph = graph;
    this.triples = graph.dictionary().tripleTerms(graph.kinds());
    this.reifiers =
        graph.adjacency(reifies, Direction.BACKWARD, GraphScope.DEFAULT).neighboursOneByOne();
    this.reified =
        graph.adjacency(reifies, Direction.FORWARD, GraphScope.DEFAULT).neighboursOneByOne();
    this.decoder = graph.dictionary().decoder();
  }

  /// The holder of each relationship that a triple of the graph stands for. It is [Dictionary#NONE]
  /// for one that has none, or several.
  ///
  /// @param hasParallels whether the predicate is marked as having them
  public long[] of(long subject, long predicate, long object, boolean hasParallels) {
    NeighbourList all = NeighbourList.of(reifiers, triples.find(subject, predicate, object));
    if (all.size() <= 1 || !hasParallels) {
      return new long[] {all.size() == 1 ? all.get(0) : Dictionary.NONE};
    }
    long[] holders = new long[Math.toIntExact(all.size())];
    int count = 0;
    int first = -1;
    for (int index = 0; index < holders.length; index++) {
      if (Mapping.isParallel(decoder.decode(all.get(index)).toTerm())) {
        holders[count++] = all.get(index);
      } else if (first < 0) {
        first = count++;
        holders[first] = all.get(index);
      } else {
        holders[first] = Dictionary.NONE;
      }
    }
    return Arrays.copyOf(holders, count);
  }

  /// Visits the triples whose holders have a value under a key, while the visitor wants more. The
  /// graph may lack such a triple, and one may come several times.
  public boolean visitTriples(long key, long value, TripleVisitor visitor) {
    NeighbourList holders =
        NeighbourList.of(graph.adjacency(key, Direction.BACKWARD, GraphScope.DEFAULT), value);
    if (graph.isPartitioned()) {
      return toSplit(
              LongStream.range(0, holders.size())
                  .map(holders::get)
                  .mapMulti(
                      (holder, found) -> {
                        NeighbourList held = NeighbourList.of(reified, holder);
                        LongStream.range(0, held.size()).map(held::get).forEach(found);
                      }))
          .allMatch(triple -> visit(triple, visitor));
    }
    for (long holder = 0; holder < holders.size(); holder++) {
      NeighbourList held = NeighbourList.of(reified, holders.get(holder));
      for (long index = 0; index < held.size(); index++) {
        if (!visit(held.get(index), visitor)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean visit(long triple, TripleVisitor visitor) {
    return !triples.split(triple, parts) || visitor.visit(parts[0], parts[1], parts[2]);
  }

  /// The same ids, for a caller that splits each into its parts. On a cluster those are looked for
  /// by batch beforehand, since a search for one is a round of messages.
  public LongStream toSplit(LongStream ids) {
    return graph.isPartitioned()
        ? ids.boxed().gather(Gatherers.windowFixed(SPLIT_AT_ONCE)).flatMapToLong(this::findParts)
        : ids;
  }

  private LongStream findParts(List<Long> batch) {
    long[] ids = batch.stream().mapToLong(Long::longValue).toArray();
    decoder.expect(ids, ids.length);
    List<Term> wanted = new ArrayList<>();
    for (long id : ids) {
      if (decoder.decode(id).toTerm() instanceof Term.TripleTerm triple) {
        wanted.addAll(List.of(triple.subject(), triple.predicate(), triple.object()));
      }
    }
    long[] _ = graph.dictionary().findAll(wanted);
    return Arrays.stream(ids);
  }
}
