package dev.kindred.rpc;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.kindred.rpc.wire.Decoder;
import dev.kindred.store.generation.Partition;
import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Heads;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// A generation's terms and each vertex's predicates. Terms that this node holds are read in place.
/// All else is fetched by block, and stays in a bounded share of the heap.
final class ClusterDictionary implements Dictionary {
  private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();
  private static final int MAX_BLOCKS_AT_ONCE = 1024;
  private static final int OPEN_PARTITIONS = 256;

  private final Partitions partitions;
  private final Partitioning layout;
  private final BlockCache<Read.Block> terms;

  /// By direction.
  private final List<BlockCache<Read.Block>> predicates;

  private final BlockCache<ClusterScalars.Block> values;
  private final TermFinder finder;

  /// By the first id of each kind that has them, once any have been asked for.
  private volatile @Nullable Map<Long, Heads> heads;

  ClusterDictionary(Partitions partitions) {
    this.partitions = partitions;
    this.layout = partitions.catalog().partitioning();
    this.terms = new BlockCache<>(layout, HEAP_BYTES / 10);
    this.predicates =
        List.of(
            new BlockCache<>(layout, HEAP_BYTES / 32), new BlockCache<>(layout, HEAP_BYTES / 32));
    this.values = new BlockCache<>(layout, HEAP_BYTES / 64);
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

  @Override
  public @Nullable Scalars scalars(Kind kind) {
    return ClusterScalars.hasValues(kind)
        ? new ClusterScalars(Scalar.Form.of(kind.datatype()), this, partitions.catalog(), values)
        : null;
  }

  @Override
  public Optional<Heads> heads(Kind kind) {
    if (kind.category() == Kind.Category.RECENT) {
      return Optional.empty();
    }
    Map<Long, Heads> known = heads;
    if (known == null) {
      known = askForHeads();
      heads = known;
    }
    return Optional.ofNullable(known.get(kind.first()));
  }

  /// A run starts at the least id that any partition has with its head.
  private Map<Long, Heads> askForHeads() {
    Map<Long, Heads> all = new HashMap<>();
    partitions.ask(partitions.all(), Read.HeadStarts::new).stream()
        .flatMap(each -> each.answer().stream())
        .sorted(Comparator.comparingLong(Read.HeadStart::id))
        .collect(Collectors.groupingBy(Read.HeadStart::kind))
        .forEach(
            (index, starts) -> {
              Set<ByteBuffer> seen = new HashSet<>();
              List<Read.HeadStart> runs =
                  starts.stream().filter(start -> seen.add(ByteBuffer.wrap(start.head()))).toList();
              Kind kind = partitions.catalog().kinds().get(index);
              if (runs.size() <= Heads.MOST_RUNS && !seen.contains(ByteBuffer.allocate(0))) {
                all.put(
                    kind.first(),
                    new Heads(
                        LongStream.concat(
                                runs.stream().mapToLong(Read.HeadStart::id),
                                LongStream.of(kind.end()))
                            .toArray(),
                        runs.stream().map(Read.HeadStart::head).toArray(byte[][]::new)));
              }
            });
    return all;
  }

  /// Whether what is at hand shows that an id has a term.
  boolean isKnownAs(long id, TermBuffer term) {
    if (!layout.isId(id)) {
      return false;
    }
    Read.Block block = terms.get(id);
    if (block != null) {
      return block.at(id - layout.blockStart(id)).term().isSameAs(term);
    }
    Partition here = partitions.here(layout.partitionOf(id));
    return here != null && here.terms().decoder().decode(layout.local(id)).isSameAs(term);
  }

  long[] predicatesOf(long vertex, Direction direction) {
    return layout.isId(vertex)
        ? block(direction, vertex).at(vertex - layout.blockStart(vertex)).numbers()
        : new long[0];
  }

  @Override
  public Decoder decoder() {
    return new Reader();
  }

  private final class Reader implements Decoder {
    private final TermBuffer term = new TermBuffer();

    /// The decoders of the partitions that are here, by the low bits of their numbers.
    private @Nullable Near[] opened = {};

    // The block that was read last, and either its terms or where they lie.
    private long current = NONE;
    private Read.@Nullable Block block;
    private @Nullable Near near;
    private long offset;

    private record Near(int partition, Decoder decoder) {}

    @Override
    public TermBuffer decode(long id) {
      if (layout.blockStart(Objects.checkIndex(id, size())) != current) {
        moveTo(layout.blockStart(id));
      }
      TermBuffer found =
          near == null
              ? Objects.requireNonNull(block).at(id - current).term(term)
              : near.decoder().decode(id + offset);
      finder.noteDecoded(found, id);
      return found;
    }

    private void moveTo(long first) {
      current = NONE;
      block = terms.get(first);
      near = block == null ? open(layout.partitionOf(first)) : null;
      if (near != null) {
        offset = layout.local(first) - first;
      } else if (block == null) {
        block = block(null, first);
      }
      current = first;
    }

    private @Nullable Near open(int partition) {
      Near known = opened.length == 0 ? null : opened[partition % OPEN_PARTITIONS];
      if (known != null && known.partition() == partition) {
        return known;
      }
      Partition here = partitions.here(partition);
      if (here == null) {
        return null;
      }
      opened = opened.length == 0 ? new Near[OPEN_PARTITIONS] : opened;
      opened[partition % OPEN_PARTITIONS] = new Near(partition, here.terms().decoder());
      return opened[partition % OPEN_PARTITIONS];
    }

    @Override
    public void expect(long[] wanted, int count) {
      Set<Long> missing = new LinkedHashSet<>();
      long last = NONE;
      for (int index = 0; index < count && missing.size() < MAX_BLOCKS_AT_ONCE; index++) {
        long first = layout.blockStart(wanted[index]);
        if (first != last && layout.isId(wanted[index])) {
          last = first;
          if (terms.get(first) == null && partitions.here(layout.partitionOf(first)) == null) {
            missing.add(first);
          }
        }
      }
      if (!missing.isEmpty()) {
        fetch(null, missing.stream().mapToLong(Long::longValue).toArray());
      }
    }
  }

  private BlockCache<Read.Block> cache(@Nullable Direction direction) {
    return direction == null ? terms : predicates.get(direction.ordinal());
  }

  /// The predicates in a direction of the block that holds an id, or for null its terms.
  private Read.Block block(@Nullable Direction direction, long id) {
    Read.Block known = cache(direction).get(id);
    return known == null ? fetch(direction, new long[] {layout.blockStart(id)}).getFirst() : known;
  }

  @CanIgnoreReturnValue
  private List<Read.Block> fetch(@Nullable Direction direction, long[] firsts) {
    List<Read.Block> fetched = new ArrayList<>();
    for (Partitions.Answered<Read.Blocks, List<Read.Block>> each :
        partitions.ask(
            partitions.of(firsts, firsts.length),
            share ->
                new Read.Blocks(
                    direction,
                    Arrays.stream(partitions.within(share, firsts, firsts.length))
                        .mapToLong(place -> firsts[place])
                        .toArray()))) {
      for (int place = 0; place < each.answer().size(); place++) {
        Read.Block block = each.answer().get(place);
        cache(direction).put(each.read().firsts()[place], block, block.bytes());
        fetched.add(block);
      }
    }
    return fetched;
  }
}
