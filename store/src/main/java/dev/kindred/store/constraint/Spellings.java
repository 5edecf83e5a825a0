package dev.kindred.store.constraint;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/// Finds the terms that may have some [Likeness]. A plain string is in the dictionary, and numbers
/// lie in order. Each other kind gets a table when it is first searched, which serves all states of
/// one [Graph#numbering] and so outlasts commits. For one thread at a time.
final class Spellings {
  private final Map<Long, Table> tables = new HashMap<>();
  private final TermBuffer buffer = new TermBuffer();
  private long numbering = -1;

  /// Gives each id among some kinds that has a likeness, and perhaps others.
  void find(
      Graph graph,
      Dictionary.Decoder decoder,
      List<Kind> kinds,
      Object likeness,
      LongConsumer found) {
    if (graph.numbering() != numbering) {
      numbering = graph.numbering();
      tables.clear();
    }
    if (likeness instanceof String text && text.codePoints().noneMatch(Spellings::isSurrogate)) {
      long id = graph.dictionary().find(buffer.set(Term.Literal.string(text)));
      if (id != Dictionary.NONE) {
        found.accept(id);
      }
    }
    for (Kind kind : kinds) {
      // The order of floats is not that of the doubles which their texts spell.
      if (kind.category() == Kind.Category.NUMBER
          && !kind.datatype().equals(Vocabulary.XSD_FLOAT)) {
        if (likeness instanceof Number number) {
          search(kind, graph.dictionary().scalars(kind), decoder, number.doubleValue(), found);
        }
      } else if (kind.category() != Kind.Category.STRING && !kind.category().isResource()) {
        Table table = tables.computeIfAbsent(kind.first(), _ -> new Table());
        table.extend(kind, decoder);
        table.find((int) Likeness.hash(likeness), offset -> found.accept(kind.first() + offset));
      }
    }
  }

  private static boolean isSurrogate(int codePoint) {
    return Character.getType(codePoint) == Character.SURROGATE;
  }

  private static void search(
      Kind kind,
      @Nullable Scalars scalars,
      Dictionary.Decoder decoder,
      double wanted,
      LongConsumer found) {
    long low = kind.first();
    long high = kind.end();
    // New keys mostly count upwards, past all that are stored.
    for (long middle = high - 1; low < high; middle = (low + high) >>> 1) {
      if (number(middle, scalars, decoder) < wanted) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    for (; low < kind.end() && number(low, scalars, decoder) == wanted; low++) {
      found.accept(low);
    }
  }

  private static double number(long id, @Nullable Scalars scalars, Dictionary.Decoder decoder) {
    if (scalars != null
        && scalars.form() == Scalar.Form.INTEGER
        && scalars.detail(id) != Scalars.UNFIT) {
      return (double) scalars.value(id);
    }
    return ((Number) Likeness.of(decoder.decode(id).toTerm(), false)).doubleValue();
  }

  /// From hashes to places in a kind, by linear probing.
  private static final class Table {
    /// A hash, and below it one more than a place. Zero is free.
    private long[] entries = new long[16];

    private int count;
    private long known;

    /// Takes in the terms that it has not seen, as those of a delta keep coming.
    void extend(Kind kind, Dictionary.Decoder decoder) {
      for (; known < kind.size(); known++) {
        TermBuffer bytes = decoder.decode(kind.first() + known);
        if (bytes.tag() > TermBuffer.STRING) {
          Term term = bytes.toTerm();
          Object value = Likeness.of(term, true);
          add(value);
          if (!(value instanceof Number || value instanceof String)
              && Likeness.of(term, false) instanceof String text) {
            add(text);
          }
        }
      }
    }

    void find(int hash, LongConsumer places) {
      int mask = entries.length - 1;
      for (int slot = hash & mask; entries[slot] != 0; slot = (slot + 1) & mask) {
        if ((int) (entries[slot] >> Integer.SIZE) == hash) {
          places.accept(Integer.toUnsignedLong((int) entries[slot]) - 1);
        }
      }
    }

    private void add(Object likeness) {
      if (++count > entries.length / 2) {
        long[] old = entries;
        entries = new long[2 * old.length];
        Arrays.stream(old).filter(entry -> entry != 0).forEach(this::put);
      }
      put(Likeness.hash(likeness) << Integer.SIZE | (known + 1));
    }

    private void put(long entry) {
      int mask = entries.length - 1;
      int slot = (int) (entry >> Integer.SIZE) & mask;
      while (entries[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      entries[slot] = entry;
    }
  }
}
