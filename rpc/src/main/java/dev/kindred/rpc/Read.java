package dev.kindred.rpc;

import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import dev.kindred.store.generation.Partition;
import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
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
    BLOCKS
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
      long[] local = new long[1];
      long[] start = new long[1];
      long[] end = new long[1];
      @Nullable Neighbours[] readers = new Neighbours[layout.partitions()];
      int size = 0;
      int served = 0;
      for (; served < vertices.length && size < MAX_NEIGHBOURS; ends[served++] = size) {
        int partition = layout.partitionOf(vertices[served]);
        Neighbours reader = readers[partition];
        if (reader == null) {
          Adjacency edges = held.partition(partition).edges(predicate, direction);
          if (edges == null) {
            continue;
          }
          reader = edges.neighbours();
          readers[partition] = reader;
        }
        local[0] = layout.local(vertices[served]);
        reader.locate(local, 0, 1, start, end);
        if (size + end[0] - start[0] > neighbours.length) {
          neighbours =
              Arrays.copyOf(
                  neighbours, Math.toIntExact(Math.max(2L * size, size + end[0] - start[0])));
          graphs = Arrays.copyOf(graphs, scope.merged() ? 0 : neighbours.length);
        }
        size = copyShown(reader, start[0], end[0], neighbours, graphs, size);
      }
      return new Found(Arrays.copyOf(ends, served), neighbours, graphs);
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
  }
}
