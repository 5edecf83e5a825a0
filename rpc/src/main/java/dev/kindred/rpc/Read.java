package dev.kindred.rpc;

import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import dev.kindred.store.generation.Partition;
import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Heads;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.term.TermBuffer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// A question about some partitions of a generation, which a node that holds them answers. It and
/// its answer are encoded only if they cross the network.
sealed interface Read<T> {
  /// The most neighbours in one answer, unless one list has more.
  int MAX_NEIGHBOURS = 1 << 19;

  /// The number that says which read a message holds.
  enum Tag {
    LISTS,
    SOURCES,
    FIND,
    BLOCKS,
    SPREAD,
    HEADS
  }

  T answer(Shelf.Held held);

  void write(Encoder out);

  void writeAnswer(T answer, Encoder out);

  T readAnswer(Decoder in);

  static Read<?> read(Decoder in) {
    return switch (in.choice(Tag.values())) {
      case LISTS -> new Lists(in.number(), in.choice(Direction.values()), in.scope(), in.numbers());
      case SOURCES ->
          new Sources(
              in.number(),
              in.choice(Direction.values()),
              in.number(),
              in.number(),
              in.count(),
              BitSet.valueOf(in.numbers()));
      case FIND -> new Find(in.each(in::term), BitSet.valueOf(in.numbers()));
      case BLOCKS -> new Blocks(in.optional(() -> in.choice(Direction.values())), in.numbers());
      case SPREAD ->
          new Spread(
              in.number(),
              in.choice(Direction.values()),
              in.numbers(),
              in.number(),
              in.count(),
              BitSet.valueOf(in.numbers()));
      case HEADS -> new HeadStarts(BitSet.valueOf(in.numbers()));
    };
  }

  /// The lists of the first of some vertices, one after another, and where each ends.
  record Found(long[] ends, long[] neighbours, long[] graphs) {
    long start(int list) {
      return list == 0 ? 0 : ends[list - 1];
    }

    long end(int list) {
      return ends[list];
    }
  }

  /// The neighbours that a scope shows of some vertices.
  record Lists(long predicate, Direction direction, GraphScope scope, long[] vertices)
      implements Read<Found> {
    @Override
    public Found answer(Shelf.Held held) {
      Partitioning layout = held.catalog().partitioning();
      long[] ends = new long[vertices.length];
      long[] neighbours = new long[2 * vertices.length];
      long[] graphs = new long[scope.merged() ? 0 : neighbours.length];
      long[] locals = new long[vertices.length];
      long[] starts = new long[vertices.length];
      long[] stops = new long[vertices.length];
      boolean showsAll =
          scope.defaultGraph() && scope.merged() && held.catalog().graphs().length == 0;
      @Nullable Neighbours[] readers = new Neighbours[layout.partitions()];
      int size = 0;
      int served = 0;
      while (served < vertices.length && size < MAX_NEIGHBOURS) {
        long block = layout.blockStart(vertices[served]);
        long offset = layout.local(block) - block;
        int end = served;
        for (; end < vertices.length && layout.blockStart(vertices[end]) == block; end++) {
          locals[end] = vertices[end] + offset;
        }
        int partition = layout.partitionOf(block);
        Neighbours reader = readers[partition];
        if (reader == null) {
          Adjacency edges = held.partition(partition).edges(predicate, direction);
          if (edges == null) {
            Arrays.fill(ends, served, end, size);
            served = end;
            continue;
          }
          reader = edges.neighbours();
          readers[partition] = reader;
        }
        end = reader.locate(locals, served, end, starts, stops);
        for (; served < end && size < MAX_NEIGHBOURS; ends[served++] = size) {
          long length = stops[served] - starts[served];
          if (size + length > neighbours.length) {
            neighbours =
                Arrays.copyOf(neighbours, Math.toIntExact(Math.max(2L * size, size + length)));
            graphs = Arrays.copyOf(graphs, scope.merged() ? 0 : neighbours.length);
          }
          if (showsAll) {
            reader.copy(starts[served], neighbours, size, (int) length);
            size += (int) length;
          } else {
            size = copyShown(reader, starts[served], stops[served], neighbours, graphs, size);
          }
        }
      }
      return new Found(
          served == ends.length ? ends : Arrays.copyOf(ends, served), neighbours, graphs);
    }

    private int copyShown(
        Neighbours reader, long start, long end, long[] neighbours, long[] graphs, int first) {
      int size = first;
      for (long position = start; position < end; position++) {
        long graph = reader.graph(position);
        neighbours[size] = reader.neighbour(position);
        if (!scope.merged()) {
          graphs[size] = graph;
        }
        boolean repeats =
            scope.merged() && size > first && neighbours[size] == neighbours[size - 1];
        size += scope.includes(graph) && !repeats ? 1 : 0;
      }
      return size;
    }

    @Override
    public void write(Encoder out) {
      out.choice(Tag.LISTS).number(predicate).choice(direction).scope(scope).numbers(vertices);
    }

    @Override
    public void writeAnswer(Found found, Encoder out) {
      int size = (int) found.ends()[found.ends().length - 1];
      out.numbers(found.ends())
          .numbers(found.neighbours(), size)
          .numbers(found.graphs(), scope.merged() ? 0 : size);
    }

    @Override
    public Found readAnswer(Decoder in) {
      return new Found(in.numbers(), in.numbers(), in.numbers());
    }
  }

  /// A read whose answer is some ids.
  sealed interface OfIds extends Read<long[]> {
    @Override
    default void writeAnswer(long[] ids, Encoder out) {
      out.numbers(ids);
    }

    @Override
    default long[] readAnswer(Decoder in) {
      return in.numbers();
    }
  }

  /// The first sources of a predicate among the ids `[from, to)` that lie in some partitions.
  record Sources(
      long predicate, Direction direction, long from, long to, int limit, BitSet partitions)
      implements OfIds {
    @Override
    public long[] answer(Shelf.Held held) {
      Partitioning layout = held.catalog().partitioning();
      long[] ids = new long[limit];
      long[] found = new long[Math.min(limit, 1 << layout.shift())];
      int size = 0;
      for (long first = from; first < to && size < limit; first = layout.blockEnd(first)) {
        int partition = layout.partitionOf(first);
        Adjacency edges =
            partitions.get(partition)
                ? held.partition(partition).edges(predicate, direction)
                : null;
        long local = layout.local(first);
        int count =
            edges == null
                ? 0
                : edges.sources(
                    local,
                    local + Math.min(to, layout.blockEnd(first)) - first,
                    found,
                    Math.min(found.length, limit - size));
        for (int index = 0; index < count; index++) {
          ids[size++] = first + found[index] - local;
        }
      }
      return Arrays.copyOf(ids, size);
    }

    @Override
    public void write(Encoder out) {
      out.choice(Tag.SOURCES)
          .number(predicate)
          .choice(direction)
          .number(from)
          .number(to)
          .number(limit)
          .numbers(partitions.toLongArray());
    }
  }

  /// Every `stride`-th source that each of some partitions has in some ranges of ids, and at most
  /// `limit` of each. Where a partition starts depends on its number alone, so all its copies
  /// agree.
  ///
  /// @param bounds the first id and the end of each range
  record Spread(
      long predicate, Direction direction, long[] bounds, long stride, int limit, BitSet partitions)
      implements OfIds {
    @Override
    public long[] answer(Shelf.Held held) {
      Partitioning layout = held.catalog().partitioning();
      LongStream.Builder ids = LongStream.builder();
      for (int partition : partitions.stream().toArray()) {
        Adjacency edges = held.partition(partition).edges(predicate, direction);
        long skip = new SplittableRandom(partition).nextLong(stride);
        int left = limit;
        for (int place = 0; edges != null && place < bounds.length && left > 0; place += 2) {
          long rank = edges.rank(layout.countBelow(partition, bounds[place])) + skip;
          long end = edges.rank(layout.countBelow(partition, bounds[place + 1]));
          for (; rank < end && left > 0; rank += stride, left--) {
            ids.add(layout.id(partition, edges.sourceAt(rank)));
          }
          skip = rank - end;
        }
      }
      return ids.build().toArray();
    }

    @Override
    public void write(Encoder out) {
      out.choice(Tag.SPREAD)
          .number(predicate)
          .choice(direction)
          .numbers(bounds)
          .number(stride)
          .number(limit)
          .numbers(partitions.toLongArray());
    }
  }

  /// The first id that some partitions have with one of the [Heads] of a kind.
  ///
  /// @param head empty if the kind's heads are too many or have no order
  record HeadStart(int kind, long id, byte[] head) {}

  /// Those of all the kinds.
  record HeadStarts(BitSet partitions) implements Read<List<HeadStart>> {
    @Override
    public List<HeadStart> answer(Shelf.Held held) {
      Partitioning layout = held.catalog().partitioning();
      Kinds kinds = held.catalog().kinds();
      List<HeadStart> found = new ArrayList<>();
      for (int index = 0; index < kinds.count(); index++) {
        Kind kind = kinds.get(index);
        Map<ByteBuffer, Long> firsts = new HashMap<>();
        for (int partition : partitions.stream().toArray()) {
          long first = layout.countBelow(partition, kind.first());
          long end = layout.countBelow(partition, kind.end());
          if (first == end) {
            continue;
          }
          Kind share = new Kind(first, end, kind.category(), kind.signature(), kind.datatype());
          Heads heads = Heads.search(held.partition(partition).terms(), share).orElse(null);
          if (heads == null) {
            firsts = new HashMap<>(Map.of(ByteBuffer.allocate(0), kind.first()));
            break;
          }
          for (int run = 0; run < heads.count(); run++) {
            firsts.merge(
                ByteBuffer.wrap(heads.heads()[run]),
                layout.id(partition, heads.starts()[run]),
                Math::min);
          }
        }
        for (Map.Entry<ByteBuffer, Long> each : firsts.entrySet()) {
          found.add(new HeadStart(index, each.getValue(), each.getKey().array()));
        }
      }
      return found;
    }

    @Override
    public void write(Encoder out) {
      out.choice(Tag.HEADS).numbers(partitions.toLongArray());
    }

    @Override
    public void writeAnswer(List<HeadStart> starts, Encoder out) {
      out.each(
          starts,
          start ->
              out.number(start.kind()).number(start.id()).bytes(start.head(), start.head().length));
    }

    @Override
    public List<HeadStart> readAnswer(Decoder in) {
      return in.each(() -> new HeadStart(in.count(), in.number(), in.bytes()));
    }
  }

  /// The id of each of some terms, if one of some partitions has it.
  record Find(List<TermBuffer> terms, BitSet partitions) implements OfIds {
    @Override
    public long[] answer(Shelf.Held held) {
      long[] ids = new long[terms.size()];
      Arrays.fill(ids, Dictionary.NONE);
      for (int partition : partitions.stream().toArray()) {
        Dictionary own = held.partition(partition).terms();
        for (int index = 0; index < ids.length; index++) {
          long local = ids[index] == Dictionary.NONE ? own.find(terms.get(index)) : Dictionary.NONE;
          if (local != Dictionary.NONE) {
            ids[index] = held.catalog().partitioning().id(partition, local);
          }
        }
      }
      return ids;
    }

    @Override
    public void write(Encoder out) {
      out.choice(Tag.FIND).each(terms, out::term).numbers(partitions.toLongArray());
    }
  }

  /// For each block that starts at one of some ids, its members' predicates in a direction, or
  /// their terms if that is null.
  record Blocks(@Nullable Direction direction, long[] firsts) implements Read<List<Block>> {
    @Override
    public List<Block> answer(Shelf.Held held) {
      Partitioning layout = held.catalog().partitioning();
      return Arrays.stream(firsts)
          .mapToObj(
              first -> {
                Partition partition = held.partition(layout.partitionOf(first));
                Dictionary.Decoder decoder = partition.terms().decoder();
                Encoder content = new Encoder();
                long[] starts = new long[(int) (layout.blockEnd(first) - first)];
                for (int index = 0; index < starts.length; index++) {
                  starts[index] = content.length();
                  long local = layout.local(first) + index;
                  if (direction == null) {
                    content.term(decoder.decode(local));
                  } else {
                    content.numbers(partition.predicatesOf(local, direction));
                  }
                }
                return new Block(starts, content.toBytes());
              })
          .toList();
    }

    @Override
    public void write(Encoder out) {
      out.choice(Tag.BLOCKS).optional(direction, out::choice).numbers(firsts);
    }

    @Override
    public void writeAnswer(List<Block> blocks, Encoder out) {
      out.each(
          blocks,
          block -> out.numbers(block.starts()).bytes(block.content(), block.content().length));
    }

    @Override
    public List<Block> readAnswer(Decoder in) {
      return in.each(() -> new Block(in.numbers(), in.bytes()));
    }
  }

  /// An encoded field for each member of a block, and where each starts.
  record Block(long[] starts, byte[] content) {
    Decoder at(long index) {
      return new Decoder(content, (int) starts[(int) index]);
    }

    long bytes() {
      return content.length + (long) Long.BYTES * starts.length;
    }
  }
}
