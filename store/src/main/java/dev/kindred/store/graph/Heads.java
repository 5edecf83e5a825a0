package dev.kindred.store.graph;

import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/// The runs of a kind's ids whose terms share a *head*: the bytes before the text, which give the
/// sort, and the language or datatype. Callers must not change the arrays.
///
/// @param starts the first id of each run, and the end of the last
public record Heads(long[] starts, byte[][] heads) {
  public static final int MOST_RUNS = 1024;

  /// Finds a kind's runs by binary search, or nothing if they are many or its ids have no order.
  public static Optional<Heads> search(Dictionary dictionary, Kind kind) {
    if (kind.category() == Kind.Category.RECENT) {
      return Optional.empty();
    }
    Dictionary.Decoder decoder = dictionary.decoder();
    LongStream.Builder starts = LongStream.builder();
    List<byte[]> heads = new ArrayList<>();
    for (long start = kind.first(); start < kind.end(); ) {
      if (heads.size() == MOST_RUNS) {
        return Optional.empty();
      }
      TermBuffer first = decoder.decode(start);
      byte[] head = Arrays.copyOf(first.bytes(), first.textStart());
      starts.add(start);
      heads.add(head);
      long end = kind.end();
      // Most kinds have one run, so the last term is tried first.
      long probe = end - 1;
      for (start++; start < end; probe = (start + end) >>> 1) {
        TermBuffer term = decoder.decode(probe);
        if (Arrays.equals(term.bytes(), 0, term.textStart(), head, 0, head.length)) {
          start = probe + 1;
        } else {
          end = probe;
        }
      }
    }
    return Optional.of(
        new Heads(starts.add(kind.end()).build().toArray(), heads.toArray(byte[][]::new)));
  }

  public int count() {
    return heads.length;
  }

  /// The run that holds an id of the kind.
  public int indexOf(long id) {
    int found = Arrays.binarySearch(starts, id);
    return found >= 0 ? found : -found - 2;
  }
}
