package dev.kindred.store.generation;

import dev.kindred.store.column.PackedColumn;
import dev.kindred.store.file.CheckedColumn;
import dev.kindred.store.file.RecordReader;
import dev.kindred.store.graph.Adjacency;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/// Compressed sparse rows, with every stored edge showing. The subclasses differ in how they turn a
/// vertex into its row. Their `locate` loops give an absent vertex an empty list by arithmetic,
/// because whether a vertex has an edge is hard for the processor to predict.
///
/// Those loops read without checks, and so run only once all the columns are verified. Until then
/// [#locateChecked] verifies each list that it finds, which is all that a reader may then read.
abstract sealed class StoredAdjacency implements Adjacency
    permits RangeAdjacency, BitmapAdjacency, ListedAdjacency {

  final Lists lists;
  final long sourceCount;
  private final Columns columns;

  // Threads race harmlessly for these two.
  private boolean verified;
  private long checkedLists;

  /// The neighbour lists, by row, for reading without checks.
  ///
  /// @param surplus for each row and for the end, how far the edges before it outnumber the rows
  record Lists(PackedColumn surplus, PackedColumn neighbours, @Nullable PackedColumn graphs) {
    long start(long row) {
      return row + surplus.get(row);
    }
  }

  /// The columns of [Lists], and the one that turns a vertex into its row. One that is not needed
  /// is [#ABSENT].
  record Columns(
      CheckedColumn surplus, CheckedColumn neighbours, CheckedColumn graphs, CheckedColumn rows) {}

  @SuppressWarnings("MustBeClosedChecker") // An automatic arena cannot be closed.
  static final CheckedColumn ABSENT =
      new CheckedColumn(PackedColumn.of(Arena.ofAuto().allocate(Long.BYTES), 0, 0, 0));

  StoredAdjacency(Columns columns) {
    this.columns = columns;
    this.lists =
        new Lists(
            columns.surplus().unchecked(),
            columns.neighbours().unchecked(),
            columns.graphs().equals(ABSENT) ? null : columns.graphs().unchecked());
    this.sourceCount = Math.max(0, columns.surplus().size() - 1);
  }

  static StoredAdjacency read(RecordReader record, boolean hasGraphs) {
    CheckedColumn surplus = record.column();
    CheckedColumn neighbours = record.column();
    CheckedColumn graphs = hasGraphs ? record.column() : ABSENT;
    int form = record.count();
    long first = form == Layout.LISTED_ROWS ? 0 : record.number();
    Columns columns =
        new Columns(
            surplus, neighbours, graphs, form == Layout.RANGE_ROWS ? ABSENT : record.column());
    return switch (form) {
      case Layout.RANGE_ROWS -> new RangeAdjacency(columns, first);
      case Layout.BITMAP_ROWS -> new BitmapAdjacency(columns, first);
      case Layout.LISTED_ROWS -> new ListedAdjacency(columns);
      default -> throw new IllegalStateException("Unknown form of rows " + form);
    };
  }

  final boolean isVerified() {
    return verified;
  }

  /// Does what [Neighbours#locate] does, and verifies the lists.
  final int locateChecked(long[] vertices, int from, int to, long[] starts, long[] ends) {
    for (int i = from; i < to; i++) {
      long vertex = vertices[i];
      long row = rank(vertex);
      long nextRow = vertex < 0 || row == sourceCount ? row : rank(vertex + 1);
      starts[i] = row + columns.surplus().get(row);
      ends[i] = nextRow + columns.surplus().get(nextRow);
      columns.neighbours().verify(starts[i], ends[i]);
      columns.graphs().verify(starts[i], ends[i]);
    }
    long before = checkedLists;
    checkedLists = before + to - from;
    long blocks = (before % Layout.READS_PER_BLOCK + to - from) / Layout.READS_PER_BLOCK;
    boolean all = true;
    for (CheckedColumn column :
        List.of(columns.surplus(), columns.neighbours(), columns.graphs(), columns.rows())) {
      column.verifyAhead(blocks);
      all &= column.isVerified();
    }
    verified = all;
    return to;
  }

  /// All ones if `index` is in `[0, size)`, and otherwise zero.
  static long insideMask(long index, long size) {
    return (~index & (index - size)) >> 63;
  }

  @Override
  public final boolean isExact() {
    return true;
  }

  @Override
  public final long edgeCount() {
    return lists.neighbours().size();
  }

  @Override
  public final long sourceCount() {
    return sourceCount;
  }

  @Override
  public final int sources(long from, long to, long[] into, int limit) {
    long firstRank = rank(from);
    int count = Math.clamp(rank(to) - firstRank, 0, limit);
    if (count > 0) {
      copySources(from, firstRank, into, count);
    }
    return count;
  }

  @Override
  public final boolean leavesAll(long from, long to) {
    return rank(to) - rank(from) == to - from;
  }

  @Override
  public final OptionalLong countLeaving(long from, long to) {
    long first = rank(from);
    long end = rank(to);
    return OptionalLong.of(
        first == end ? 0 : end + columns.surplus().get(end) - first - columns.surplus().get(first));
  }

  /// Lists `count` sources from the id `from`, whose rank is `firstRank`.
  abstract void copySources(long from, long firstRank, long[] into, int count);
}
