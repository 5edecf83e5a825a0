package dev.kindred.store.generation;

import dev.kindred.store.column.PackedColumn;
import dev.kindred.store.file.RecordReader;
import dev.kindred.store.graph.Adjacency;
import org.jspecify.annotations.Nullable;

/// Compressed sparse rows, with every stored edge showing. The subclasses differ in how they turn a
/// vertex into its row. Their `locate` loops give an absent vertex an empty list by arithmetic,
/// because whether a vertex has an edge is hard for the processor to predict.
abstract sealed class StoredAdjacency implements Adjacency
    permits RangeAdjacency, BitmapAdjacency, ListedAdjacency {

  final Lists lists;
  final long sourceCount;

  /// The neighbour lists, by row.
  ///
  /// @param surplus for each row and for the end, how far the edges before it outnumber the rows
  record Lists(PackedColumn surplus, PackedColumn neighbours, @Nullable PackedColumn graphs) {
    long start(long row) {
      return row + surplus.get(row);
    }
  }

  StoredAdjacency(Lists lists, long sourceCount) {
    this.lists = lists;
    this.sourceCount = sourceCount;
  }

  static StoredAdjacency read(RecordReader record, boolean hasGraphs) {
    Lists lists = new Lists(record.column(), record.column(), hasGraphs ? record.column() : null);
    long sourceCount = lists.surplus().size() - 1;
    int rows = record.count();
    return switch (rows) {
      case Layout.RANGE_ROWS -> new RangeAdjacency(lists, sourceCount, record.number());
      case Layout.BITMAP_ROWS ->
          new BitmapAdjacency(lists, sourceCount, record.number(), record.column());
      case Layout.LISTED_ROWS -> new ListedAdjacency(lists, record.column());
      default -> throw new IllegalStateException("Unknown form of rows " + rows);
    };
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

  /// Lists `count` sources from the id `from`, whose rank is `firstRank`.
  abstract void copySources(long from, long firstRank, long[] into, int count);
}
