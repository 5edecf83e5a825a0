package dev.kindred.store.load;

import dev.kindred.store.file.Output;
import dev.kindred.store.file.RecordWriter;
import dev.kindred.store.generation.Layout;

/// Writes sorted, distinct edges as compressed sparse rows.
final class AdjacencyWriter {
  /// A bitmap is used down to one source in this many ids, where it takes 16 bytes a source.
  private static final int SPARSEST_BITMAP = 64;

  private final Edges edges;
  private final Output output;
  private final RecordWriter record;
  private long sourceCount;
  private int leastNeighbour = Integer.MAX_VALUE;
  private int greatestNeighbour;

  private AdjacencyWriter(Edges edges, Output output, RecordWriter record) {
    this.edges = edges;
    this.output = output;
    this.record = record;
  }

  /// Writes the columns to `output`, and their description to `record`.
  static void write(Edges edges, Output output, RecordWriter record) {
    AdjacencyWriter writer = new AdjacencyWriter(edges, output, record);
    writer.measure();
    writer.writeSurplus();
    writer.writeNeighbours();
    if (edges.graphs() != null) {
      output.column(record, edges.size(), edges::graph);
    }
    writer.writeRows();
  }

  private void measure() {
    int previous = -1;
    for (long index = 0, size = edges.size(); index < size; index++) {
      sourceCount += (previous - edges.source(index)) >>> 31;
      previous = edges.source(index);
      leastNeighbour = Math.min(leastNeighbour, edges.neighbour(index));
      greatestNeighbour = Math.max(greatestNeighbour, edges.neighbour(index));
    }
  }

  private void writeSurplus() {
    long size = edges.size();
    output.beginColumn(record, sourceCount + 1, 0, size - sourceCount);
    long row = 0;
    for (long start = 0; start < size; start = edges.rowEnd(start)) {
      output.add(start - row++);
    }
    output.add(size - sourceCount);
  }

  private void writeNeighbours() {
    output.beginColumn(record, edges.size(), leastNeighbour, greatestNeighbour);
    for (long index = 0, size = edges.size(); index < size; index++) {
      output.add(edges.neighbour(index));
    }
  }

  private void writeRows() {
    long size = edges.size();
    int first = size == 0 ? 0 : edges.source(0);
    long span = size == 0 ? 0 : edges.source(size - 1) - first + 1L;
    if (span == sourceCount) {
      record.number(Layout.RANGE_ROWS).number(first);
    } else if (span <= SPARSEST_BITMAP * sourceCount) {
      record.number(Layout.BITMAP_ROWS).number(first);
      writeBitmap(first, Math.ceilDiv(span, Integer.SIZE));
    } else {
      record.number(Layout.LISTED_ROWS);
      output.beginColumn(record, sourceCount, first, first + span - 1);
      for (long start = 0; start < size; start = edges.rowEnd(start)) {
        output.add(edges.source(start));
      }
    }
  }

  private void writeBitmap(int first, long words) {
    output.beginColumn(record, words, 0, Long.MAX_VALUE);
    long size = edges.size();
    long index = 0;
    long rank = 0;
    for (long word = 0; word < words; word++) {
      long base = first + word * Integer.SIZE;
      long present = 0;
      for (; index < size && edges.source(index) < base + Integer.SIZE; index++) {
        present |= 1L << (edges.source(index) - base);
      }
      output.add(rank << Integer.SIZE | present);
      rank += Long.bitCount(present);
    }
  }
}
