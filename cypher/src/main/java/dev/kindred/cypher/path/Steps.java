package dev.kindred.cypher.path;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Neighbours;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A cursor over the steps from one node in one state: each neighbour by each move, and then each
/// of the relationships to that neighbour.
final class Steps {
  /// For [#open]: any neighbour will do.
  static final long ANY = Long.MIN_VALUE;

  /// For [#open]: no relationship may be followed.
  static final long NO_NEIGHBOUR = Long.MIN_VALUE + 1;

  private static final long[] ONE_COPY = {Dictionary.NONE};
  private static final int CURSOR_BYTES = 160;

  private final GraphReader reader;
  private final Effort effort;
  private List<Move> moves = List.of();
  private boolean backward;
  private long node;
  private long only;
  private long @Nullable [] wanted;
  private int nextMove;
  private long[] neighbours = new long[4];
  private int size;
  private int position;
  private long[] copies = ONE_COPY;
  private int nextCopy;

  Steps(GraphReader reader, Effort effort) {
    this.reader = reader;
    this.effort = effort;
    effort.hold(CURSOR_BYTES);
  }

  /// @param sole the only neighbour that is wanted, [#ANY] or [#NO_NEIGHBOUR]
  void open(long from, List<Move> possible, boolean goesBackward, long sole) {
    node = from;
    moves = possible;
    backward = goesBackward;
    only = sole;
    wanted = null;
    nextMove = 0;
    size = 0;
    position = -1;
    nextCopy = copies.length;
  }

  /// Lets it pass over the neighbours that are not among some ascending nodes.
  void narrow(long[] nodes) {
    wanted = nodes;
  }

  boolean nextNeighbour() {
    while (++position >= size) {
      if (nextMove == moves.size()) {
        return false;
      }
      load(moves.get(nextMove++));
    }
    return true;
  }

  Move move() {
    return moves.get(nextMove - 1);
  }

  long neighbour() {
    return neighbours[position];
  }

  long left() {
    return backward ? neighbour() : node;
  }

  long right() {
    return backward ? node : neighbour();
  }

  /// Starts on the relationships to the present neighbour.
  void openCopies() {
    copies = move().hasParallels() ? reader.holders(move(), left(), right()) : ONE_COPY;
    nextCopy = 0;
    effort.spend(copies.length);
  }

  boolean hasCopy() {
    return nextCopy < copies.length;
  }

  long nextCopy() {
    return copies[nextCopy++];
  }

  private void load(Move move) {
    position = -1;
    size = 0;
    if (move.isJunction()) {
      neighbours[size++] = node;
    } else if (only != NO_NEIGHBOUR) {
      Neighbours list = reader.locate(node, move, backward);
      if (wanted != null && wanted.length < reader.end() - reader.start()) {
        seek(list, wanted);
      } else if (only == ANY) {
        copy(list, Math.toIntExact(reader.end() - reader.start()));
      } else if (reader.start() < reader.end()) {
        long found = list.seek(reader.start(), reader.end(), only);
        neighbours[0] = only;
        size = found < reader.end() && list.neighbour(found) == only ? 1 : 0;
      }
      if (move.skipsLoops() || move.isMixed()) {
        dropUnfit(move);
      }
    }
    effort.spend(1 + size);
  }

  private void seek(Neighbours list, long[] nodes) {
    reserve(nodes.length);
    long place = reader.start();
    for (int index = 0; index < nodes.length && place < reader.end(); index++) {
      place = list.gallop(place, reader.end(), nodes[index]);
      if (place < reader.end() && list.neighbour(place) == nodes[index]) {
        neighbours[size++] = nodes[index];
      }
    }
    effort.spend(nodes.length);
  }

  private void reserve(int count) {
    if (count > neighbours.length) {
      int capacity = Math.max(count, neighbours.length + neighbours.length / 2);
      effort.hold((long) Long.BYTES * (capacity - neighbours.length));
      neighbours = new long[capacity];
    }
  }

  private void copy(Neighbours list, int count) {
    reserve(count);
    size = count;
    if (count > 0) {
      list.copy(reader.start(), neighbours, 0, count);
    }
  }

  private void dropUnfit(Move move) {
    int kept = 0;
    for (int index = 0; index < size; index++) {
      long other = neighbours[index];
      if (!(move.skipsLoops() && other == node)
          && (!move.isMixed() || reader.graph.isResource(other))) {
        neighbours[kept++] = other;
      }
    }
    size = kept;
  }
}
