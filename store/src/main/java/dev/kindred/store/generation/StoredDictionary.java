package dev.kindred.store.generation;

import dev.kindred.store.column.PackedColumn;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.file.CheckedColumn;
import dev.kindred.store.file.RecordReader;
import dev.kindred.store.file.StoreFile;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Heads;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.graph.TripleTerms;
import dev.kindred.store.term.TermBuffer;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/// Front-coded blocks of terms in order of id, and a hash index from term to id.
final class StoredDictionary implements Dictionary {
  /// Terms are verified in spans of two to this power ids, so that decoding tests one flag.
  private static final int SPAN_SHIFT = 8;

  private final StoreFile file;
  private final MemorySegment bytes;
  private final long size;
  private final CheckedColumn checkedOffsets;
  private final PackedColumn blockOffsets;
  private final CheckedColumn slots;
  private final long idMask;

  /// Threads race harmlessly here.
  private final boolean[] verifiedSpans;

  private final Map<Long, Scalars> scalars;
  private final Map<Long, Optional<Heads>> heads = new ConcurrentHashMap<>();

  private final Map<Long, TripleIndex> tripleIndexes = new ConcurrentHashMap<>();

  /// Reads its fields from the start of a record that may have more.
  StoredDictionary(StoreFile file, RecordReader root) {
    this.file = file;
    bytes = file.bytes();
    size = root.number();
    checkedOffsets = root.column();
    blockOffsets = checkedOffsets.unchecked();
    slots = root.column();
    scalars = file.version() == 1 ? Map.of() : StoredScalars.readAll(root);
    idMask = Layout.idMask(size);
    verifiedSpans = new boolean[(int) (size >>> SPAN_SHIFT) + 1];
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public long find(TermBuffer term) {
    long hash = Bytes.hash(term.bytes(), term.length());
    long fingerprintMask = slots.unchecked().mask() & ~idMask;
    long slot = Layout.homeSlot(hash, slots.size());
    for (long entry = slots.get(slot); entry != 0; entry = slots.get(slot)) {
      if (((entry ^ hash) & fingerprintMask) == 0) {
        long id = (entry & idMask) - 1;
        TermBuffer stored = decoder().decode(id);
        if (Arrays.equals(stored.bytes(), 0, stored.length(), term.bytes(), 0, term.length())) {
          return id;
        }
      }
      slot = slot + 1 == slots.size() ? 0 : slot + 1;
    }
    return NONE;
  }

  @Override
  public Optional<Heads> heads(Kind kind) {
    return heads.computeIfAbsent(kind.first(), _ -> Heads.search(this, kind));
  }

  @Override
  public @Nullable Scalars scalars(Kind kind) {
    return scalars.get(kind.first());
  }

  @Override
  public TripleTerms tripleTerms(Kinds kinds) {
    for (Kind kind : kinds.list().reversed()) {
      if (kind.category() == Kind.Category.TRIPLE_TERM) {
        return tripleIndexes
            .computeIfAbsent(kind.first(), _ -> new TripleIndex(this, kind))
            .reader();
      }
    }
    return TripleTerms.NONE;
  }

  @Override
  public Decoder decoder() {
    return new BlockDecoder();
  }

  private void verifySpan(int span) {
    long first = ((long) span << SPAN_SHIFT) / Layout.BLOCK_TERMS;
    long end = Math.min(first + (1 << SPAN_SHIFT) / Layout.BLOCK_TERMS, blockOffsets.size());
    checkedOffsets.verify(first, end);
    // The column of offsets follows the last block.
    file.verify(
        blockOffsets.get(first),
        end < blockOffsets.size() ? checkedOffsets.get(end) : checkedOffsets.offset());
    verifiedSpans[span] = true;
  }

  private final class BlockDecoder implements Decoder {
    private final TermBuffer term = new TermBuffer();
    private final long[] suffixOffsets = new long[Layout.BLOCK_TERMS];
    private final int[] sharedLengths = new int[Layout.BLOCK_TERMS];
    private long current = Long.MAX_VALUE;
    private long position;

    @Override
    public TermBuffer decode(long id) {
      Objects.checkIndex(id, size);
      if (id == current) {
        return term;
      }
      long first = id & -Layout.BLOCK_TERMS;
      if (current >= first && current < id) {
        first = current + 1;
      } else {
        if (!verifiedSpans[(int) (id >>> SPAN_SHIFT)]) {
          verifySpan((int) (id >>> SPAN_SHIFT));
        }
        position = blockOffsets.get(id / Layout.BLOCK_TERMS);
      }
      int last = (int) (id - first);
      int missing = readHeaders(last);
      byte[] into = term.resize(missing);
      // Walking back from the wanted term copies each of its bytes once, and no other byte.
      for (int entry = last; entry >= 0; entry--) {
        int shared = sharedLengths[entry];
        if (shared < missing) {
          MemorySegment.copy(
              bytes, ValueLayout.JAVA_BYTE, suffixOffsets[entry], into, shared, missing - shared);
          missing = shared;
        }
      }
      current = id;
      return term;
    }

    /// Notes where the next entries lie, and returns the length of the last one's term.
    private int readHeaders(int last) {
      int length = 0;
      for (int entry = 0; entry <= last; entry++) {
        int header = bytes.get(Bytes.INT, position);
        int shared;
        int suffix;
        if ((header & 0x8080) == 0) {
          shared = header & 0x7F;
          suffix = header >> Byte.SIZE & 0x7F;
          position += 2;
        } else {
          shared = readNumber();
          suffix = readNumber();
        }
        sharedLengths[entry] = shared;
        suffixOffsets[entry] = position;
        position += suffix;
        length = shared + suffix;
      }
      return length;
    }

    private int readNumber() {
      int value = 0;
      int shift = 0;
      byte next;
      do {
        next = bytes.get(ValueLayout.JAVA_BYTE, position++);
        value |= (next & 0x7F) << shift;
        shift += 7;
      } while (next < 0);
      return value;
    }
  }
}
