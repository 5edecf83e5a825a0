package dev.kindred.store.load;

import dev.kindred.store.column.PackedColumn;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.file.Output;
import dev.kindred.store.file.RecordWriter;
import dev.kindred.store.generation.Layout;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.TermBuffer;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;

/// Writes the terms file: front-coded blocks, their offsets, the hash index, and the values of
/// numbers and times.
final class DictionaryWriter {
  private static final int FEWEST_FINGERPRINT_BITS = 6;

  /// Hashes are indexed in batches, so that the processor overlaps their cache misses.
  private static final int BATCH = 256;

  private final int termCount;
  private final ObjIntConsumer<TermBuffer> terms;
  private final Output output;
  private final Scratch scratch;
  private final Longs blockOffsets;
  private final long slotCount;
  private final int slotWidth;
  private final PackedColumn slots;
  private final byte[] header = new byte[2 * Output.LONGEST_NUMBER];
  private TermBuffer term = new TermBuffer();
  private TermBuffer previous = new TermBuffer();

  /// A writer of `count` terms, each of which `terms` reads into a buffer.
  DictionaryWriter(int count, ObjIntConsumer<TermBuffer> terms, Output output, Scratch scratch) {
    this.termCount = count;
    this.terms = terms;
    this.output = output;
    this.scratch = scratch;

    blockOffsets = Longs.allocate(scratch, Math.ceilDiv(count, Layout.BLOCK_TERMS));
    slotCount = count * 4L / 3 + 1;
    slotWidth = Math.ceilDiv(Bytes.bitsFor(count) + FEWEST_FINGERPRINT_BITS, Byte.SIZE);
    MemorySegment index = scratch.allocate(slotCount * slotWidth + Long.BYTES);
    slots = PackedColumn.of(index, slotWidth, 0, slotCount);
  }

  /// Returns the file's root record. The numbers and times among `kinds` get columns of values.
  RecordWriter write(List<Kind> kinds) {
    long[] hashes = new long[BATCH];
    for (int first = 0; first < termCount; first += BATCH) {
      int count = Math.min(BATCH, termCount - first);
      for (int i = 0; i < count; i++) {
        hashes[i] = writeTerm(first + i);
      }
      for (int i = 0; i < count; i++) {
        index(first + i, hashes[i]);
      }
    }
    RecordWriter root = new RecordWriter().number(termCount);
    output.column(root, blockOffsets.size(), blockOffsets::get);
    output.beginColumn(root, slotCount, 0, slots.mask());
    for (long slot = 0; slot < slotCount; slot++) {
      output.add(slots.get(slot));
    }
    List<Kind> valued =
        kinds.stream()
            .filter(
                kind ->
                    kind.category() == Kind.Category.NUMBER
                        || kind.category() == Kind.Category.TIME)
            .toList();
    root.number(valued.size());
    valued.forEach(kind -> writeScalars(kind, root));
    return root;
  }

  private void writeScalars(Kind kind, RecordWriter root) {
    Scalar.Form form = Scalar.Form.of(kind.datatype());
    Scalar scalar = new Scalar();
    Longs values = Longs.allocate(scratch, kind.size());
    Ints details = Ints.allocate(scratch, kind.size());
    for (long index = 0; index < kind.size(); index++) {
      terms.accept(term, (int) (kind.first() + index));
      boolean fits = scalar.read(form, term.bytes(), term.textStart(), term.length());
      values.set(index, fits ? scalar.value() : 0);
      details.set(index, fits ? scalar.detail() : Scalars.UNFIT);
    }
    root.number(kind.first()).number(form.ordinal());
    output.column(root, kind.size(), values::get);
    output.column(root, kind.size(), details::get);
  }

  /// Returns the term's hash.
  private long writeTerm(int id) {
    TermBuffer spare = previous;
    previous = term;
    term = spare;
    terms.accept(term, id);
    boolean startsBlock = id % Layout.BLOCK_TERMS == 0;
    int shared =
        startsBlock
            ? 0
            : Arrays.mismatch(
                previous.bytes(), 0, previous.length(), term.bytes(), 0, term.length());
    int suffix = term.length() - shared;
    int headerLength = Output.encodeNumber(suffix, header, Output.encodeNumber(shared, header, 0));
    long offset = output.reserve((long) headerLength + suffix);
    output.put(header, 0, headerLength);
    output.put(term.bytes(), shared, suffix);
    if (startsBlock) {
      blockOffsets.set(id / Layout.BLOCK_TERMS, offset);
    }
    return Bytes.hash(term.bytes(), term.length());
  }

  private void index(int id, long hash) {
    long slot = Layout.homeSlot(hash, slotCount);
    while (slots.get(slot) != 0) {
      slot = slot + 1 == slotCount ? 0 : slot + 1;
    }
    long entry = (hash & slots.mask() & ~Layout.idMask(termCount)) | (id + 1L);
    long offset = slot * slotWidth;
    slots.bytes().set(Bytes.LONG, offset, slots.bytes().get(Bytes.LONG, offset) | entry);
  }
}
