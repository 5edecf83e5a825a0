package dev.kindred.rpc;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.TermBuffer;

/// The values of a kind of numbers or times. A partition has only their text, so a node reads each
/// block of that once, and keeps the values.
///
/// @param kept those of all the kinds
record ClusterScalars(Scalar.Form form, Dictionary terms, Catalog catalog, BlockCache<Block> kept)
    implements Scalars {
  /// The values of the ids from `first` on, whichever kinds those are of.
  record Block(long first, long[] values, short[] details) {}

  @Override
  public long value(long id) {
    Block block = block(id);
    return block.values()[(int) (id - block.first())];
  }

  @Override
  public int detail(long id) {
    Block block = block(id);
    return block.details()[(int) (id - block.first())];
  }

  @Override
  public void read(long[] ids, int from, int to, long[] values, int[] details) {
    for (int row = from; row < to; row++) {
      Block block = block(ids[row]);
      values[row] = block.values()[(int) (ids[row] - block.first())];
      details[row] = block.details()[(int) (ids[row] - block.first())];
    }
  }

  private Block block(long id) {
    Block known = kept.get(id);
    return known == null ? parse(id) : known;
  }

  private Block parse(long id) {
    long first = catalog.partitioning().blockStart(id);
    int size = (int) (catalog.partitioning().blockEnd(id) - first);
    Block block = new Block(first, new long[size], new short[size]);
    Dictionary.Decoder decoder = terms.decoder();
    Scalar scalar = new Scalar();
    for (int index = 0; index < size; index++) {
      Kind kind = catalog.kinds().get(catalog.kinds().indexOf(first + index));
      TermBuffer term = decoder.decode(first + index);
      boolean fits =
          hasValues(kind)
              && scalar.read(
                  Scalar.Form.of(kind.datatype()), term.bytes(), term.textStart(), term.length());
      block.values()[index] = fits ? scalar.value() : 0;
      block.details()[index] = (short) (fits ? scalar.detail() : UNFIT);
    }
    kept.put(id, block, (long) size * (Long.BYTES + Short.BYTES));
    return block;
  }

  static boolean hasValues(Kind kind) {
    return kind.category() == Kind.Category.NUMBER || kind.category() == Kind.Category.TIME;
  }
}
