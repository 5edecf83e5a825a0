package dev.kindred.store.load;

import dev.kindred.store.LoadOptions;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.TermBuffer;

/// A way into a load for a reader that knows which terms repeat. It gets each term's provisional
/// number once, and adds triples of those numbers to the default graph. It checks no term.
public final class NumberedLoad {
  /// The most terms that are looked up at a time.
  public static final int BATCH = 64;

  private final GenerationBuilder builder;
  private final Graph base;
  private final LoadOptions options;

  public NumberedLoad(GenerationBuilder builder, Graph base, LoadOptions options) {
    this.builder = builder;
    this.base = base;
    this.options = options;
  }

  /// The graph to which the load adds.
  public Graph base() {
    return base;
  }

  public LoadOptions options() {
    return options;
  }

  /// A sink that only the calling thread may use.
  public Sink sink() {
    return new Sink(builder.collector());
  }

  /// An empty bag, which lasts as long as the load.
  public TripleBag newBag() {
    return builder.newBag();
  }

  /// Takes terms and triples from one thread. It keeps none of the buffers.
  public final class Sink {
    private final Collector collector;
    private final TermTable table = builder.table();
    private final boolean hasBase = base.quadCount() > 0;
    private final TermBuffer entry = new TermBuffer();
    private final long[] hashes = new long[BATCH];
    private final long[] slots = new long[BATCH];

    private Sink(Collector collector) {
      this.collector = collector;
    }

    /// A term's number, which it gets now if it had none.
    public int intern(TermBuffer term) {
      return table.intern(term, collector.terms());
    }

    /// Interns up to [#BATCH] terms, sooner than one by one.
    public void intern(TermBuffer[] terms, int count, int[] numbers) {
      table.prefetch(terms, count, hashes, slots);
      for (int index = 0; index < count; index++) {
        numbers[index] = table.intern(terms[index], hashes[index], collector.terms());
      }
    }

    /// Finds the numbers of up to [#BATCH] terms. That of a term not yet interned is negative.
    public void find(TermBuffer[] terms, int count, int[] numbers) {
      table.prefetch(terms, count, hashes, slots);
      for (int index = 0; index < count; index++) {
        numbers[index] = table.find(terms[index], hashes[index]);
      }
    }

    /// Numbers a term that the caller gives to the load only this once, in any way. It takes no
    /// room in the term table.
    public int addUnique(TermBuffer term) {
      return hasBase && base.dictionary().find(term) != Dictionary.NONE
          ? intern(term)
          : table.addUnindexed(term, collector.terms());
    }

    /// As [#addUnique], for the triple term of some terms' numbers. A load that has such terms can
    /// take no triple term in another way.
    ///
    /// @param spelled that triple term, whose parts are no triple terms
    public int addUniqueTriple(int subject, int predicate, int object, TermBuffer spelled) {
      if (hasBase) {
        // The store's own triple terms will come spelled out.
        return addUnique(spelled);
      }
      NumberedTriples.encode(subject, predicate, object, entry);
      return table.addUnindexed(entry, collector.terms());
    }

    public void add(int subject, int predicate, int object) {
      collector.add(subject, predicate, object);
    }
  }
}
