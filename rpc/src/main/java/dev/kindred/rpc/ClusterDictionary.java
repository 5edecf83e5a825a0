package dev.kindred.rpc;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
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
  private final TermFinder finder;

  /// A block's predicates in one direction, or its terms.
  private record Key(@Nullable Direction direction, long first) {}

  ClusterDictionary(Partitions partitions) {
    this.partitions = partitions;
    this.layout = partitions.catalog().partitioning();
    this.finder = new TermFinder(partitions, this);
  }

  @Override
  public long size() {
    return layout.terms();
  }

  @Override
  public long find(TermBuffer term) {
    return finder.find(term);
  }

  @Override
  public long[] findAll(List<Term> terms) {
    return finder.findAll(terms);
  }

  /// Whether a block that is at hand shows that an id has a term.
  boolean isCachedAs(long id, TermBuffer term) {
    Read.Block block =
        layout.isId(id) ? blocks.getIfPresent(new Key(null, layout.blockStart(id))) : null;
    return block != null && block.at(id - layout.blockStart(id)).term().isSameAs(term);
  }

  long[] predicatesOf(long vertex, Direction direction) {
    return layout.isId(vertex)
        ? block(new Key(direction, layout.blockStart(vertex)))
            .at(vertex - layout.blockStart(vertex))
            .numbers()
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
        if (block == null || layout.blockStart(id) != current) {
          block = block(new Key(null, layout.blockStart(Objects.checkIndex(id, size()))));
          current = layout.blockStart(id);
        }
        finder.noteDecoded(block.at(id - current).term(term), id);
        return term;
      }

      @Override
      public void expect(long[] wanted, int count) {
        long[] missing =
            IntStream.range(0, count)
                .filter(
                    index ->
                        layout.isId(wanted[index])
                            && (index == 0
                                || layout.blockStart(wanted[index])
                                    != layout.blockStart(wanted[index - 1])))
                .mapToLong(index -> layout.blockStart(wanted[index]))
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
}
