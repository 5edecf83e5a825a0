package dev.kindred.propertygraph.graph;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.VertexReader;
import dev.kindred.store.term.Term;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// The objects of a key that cannot be found by writing a value out, such as `"07"^^xsd:int` or a
/// list. The first search reads them all. The second notes their hashes, so that a batch of rows
/// does not read them for each. Safe for many threads.
final class UnspelledObjects {
  private static final long MOST_NOTED =
      Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 16 / Long.BYTES);

  private final Graph graph;
  private final Term key;
  private final Adjacency holders;
  private final List<Kind> kinds;
  private volatile boolean wasSearched;

  /// Each object's hash above its id, ascending.
  private volatile SoftReference<long @Nullable []> noted = new SoftReference<>(null);

  UnspelledObjects(Graph graph, Term key, Adjacency holders, List<Kind> kinds) {
    this.graph = graph;
    this.key = key;
    this.holders = holders;
    this.kinds = kinds;
  }

  LongStream equalTo(Value wanted, Evaluation evaluation) {
    Dictionary.Decoder decoder = graph.dictionary().decoder();
    LongFunction<Value> read =
        id -> {
          evaluation.checkCancelled();
          return decoder.decode(id).toTerm() instanceof Term.Literal literal
              ? Mapping.propertyValue(key, literal)
              : Value.Null.NULL;
        };
    return candidates(wanted, read).filter(id -> Values.equal(read.apply(id), wanted).isTrue());
  }

  private LongStream candidates(Value wanted, LongFunction<Value> read) {
    long[] table = noted.get();
    if (table == null) {
      LongStream all =
          kinds.stream()
              .flatMapToLong(kind -> VertexReader.sources(holders, kind.first(), kind.end()));
      if (!wasSearched || holders.sourceCount() > MOST_NOTED) {
        wasSearched = true;
        return all;
      }
      table = all.map(id -> hash(read.apply(id)) | id).sorted().toArray();
      noted = new SoftReference<>(table);
    }
    long hash = hash(wanted);
    return Arrays.stream(table, firstFrom(table, hash), firstFrom(table, hash | 0xFFFF_FFFFL))
        .map(entry -> entry - hash);
  }

  private static long hash(Value value) {
    return (long) Values.key(value).hashCode() << Integer.SIZE;
  }

  private static int firstFrom(long[] table, long entry) {
    int found = Arrays.binarySearch(table, entry);
    return found < 0 ? -found - 1 : found;
  }
}
