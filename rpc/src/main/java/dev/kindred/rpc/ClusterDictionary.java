package dev.kindred.rpc;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A generation's terms and each vertex's predicates, which are fetched by block. The blocks used
/// lately stay in a bounded share of the heap.
final class ClusterDictionary implements Dictionary {
  private static final long CACHE_BYTES = Runtime.getRuntime().maxMemory() / 8;
  private static final int MAX_BLOCKS_AT_ONCE = 256;

  private final Partitions partitions;
  private final Partitioning layout;
  private final Cache<Key, Read.Block> blocks =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHE_BYTES)
          .<Key, Read.Block>weigher(
              (_, block) -> 128 + block.content().length + Long.BYTES * block.starts().length)
          .build();
  private final Cache<ByteBuffer, Long> ids =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHE_BYTES / 8)
          .<ByteBuffer, Long>weigher((term, _) -> 160 + term.capacity())
          .build();

  /// A block's predicates in one direction, or its terms.
  private record Key(@Nullable Direction direction, long first) {}

  ClusterDictionary(Partitions partitions) {
    this.partitions = partitions;
    this.layout = partitions.catalog().partitioning();
  }

  @Override
  public long size() {
    return layout.terms();
  }

  @Override
  public long find(TermBuffer term) {
    ByteBuffer key = ByteBuffer.wrap(Arrays.copyOf(term.bytes(), term.length()));
    Long id = ids.getIfPresent(key);
    if (id == null) {
      id =
          !mayHold(term)
              ? NONE
              : partitions.ask(partitions.all(), share -> new Read.Find(term, share)).stream()
                  .flatMapToLong(each -> Arrays.stream(each.answer()))
                  .findFirst()
                  .orElse(NONE);
      ids.put(key, id);
    }
    return id;
  }

  /// Most terms that a query computes are literals, whose datatype the graph may lack altogether.
  private boolean mayHold(TermBuffer term) {
    return partitions.catalog().kinds().list().stream()
        .anyMatch(
            kind ->
                term.tag() != TermBuffer.XSD_TYPED
                    || kind.category() == Kind.Category.RECENT
                    || (kind.category() == Kind.Category.LITERAL && kind.datatype().isEmpty())
                    || kind.datatype().equals(((Term.Literal) term.toTerm()).datatype()));
  }

  long[] predicatesOf(long vertex, Direction direction) {
    return layout.isId(vertex)
        ? block(new Key(direction, first(vertex))).at(vertex - first(vertex)).numbers()
        : new long[0];
  }

  @Override
  public Decoder decoder() {
    return new Decoder() {
      private final TermBuffer term = new TermBuffer();
      private long current = NONE;
      private Read.@Nullable Block block;

      @Override
      public TermBuffer decode(long id) {
        if (block == null || first(id) != current) {
          block = block(new Key(null, first(Objects.checkIndex(id, size()))));
          current = first(id);
        }
        return block.at(id - current).term(term);
      }

      @Override
      public void expect(long[] wanted, int count) {
        long[] missing =
            IntStream.range(0, count)
                .filter(
                    index ->
                        layout.isId(wanted[index])
                            && (index == 0 || first(wanted[index]) != first(wanted[index - 1])))
                .mapToLong(index -> first(wanted[index]))
                .filter(first -> !blocks.asMap().containsKey(new Key(null, first)))
                .distinct()
                .limit(MAX_BLOCKS_AT_ONCE)
                .toArray();
        fetch(null, missing);
      }
    };
  }

  private Read.Block block(Key key) {
    Read.Block known = blocks.getIfPresent(key);
    return known == null ? fetch(key.direction(), new long[] {key.first()}).getFirst() : known;
  }

  @CanIgnoreReturnValue
  private List<Read.Block> fetch(@Nullable Direction direction, long[] firsts) {
    List<Read.Block> fetched = new ArrayList<>();
    partitions
        .ask(
            partitions.of(firsts, firsts.length),
            share ->
                new Read.Blocks(
                    direction,
                    Arrays.stream(partitions.within(share, firsts, firsts.length))
                        .mapToLong(place -> firsts[place])
                        .toArray()))
        .forEach(
            each -> {
              IntStream.range(0, each.answer().size())
                  .forEach(
                      place ->
                          blocks.put(
                              new Key(direction, each.read().firsts()[place]),
                              each.answer().get(place)));
              fetched.addAll(each.answer());
            });
    return fetched;
  }

  private long first(long id) {
    return id >>> layout.shift() << layout.shift();
  }
}
