package dev.kindred.store.load;

import dev.kindred.store.generation.SortKey;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/// Gives the terms their ids: grouped by kind, and sorted within each.
final class TermNumbering {
  private static final int RESOURCE = -1;

  private final TermLog log;
  private final Longs addresses;

  /// By provisional number, the entry by which a term sorts: itself, or its [SortKey].
  private final Longs sortAddresses;

  private final int termCount;
  private final List<KindDraft> drafts;

  /// The provisional numbers, in order of id.
  private final Ints order;

  /// By provisional number, a term's draft until the terms are sorted, and then its id.
  private final Ints ids;

  private final int[] ends;

  /// Groups the terms by kind.
  TermNumbering(
      TermLog log, Longs addresses, ResourceKinds resources, int maxKinds, Scratch scratch) {
    this.log = log;
    this.addresses = addresses;
    termCount = (int) addresses.size();
    order = Ints.allocate(scratch, termCount);
    ids = Ints.allocate(scratch, termCount);
    sortAddresses = Longs.allocate(scratch, termCount);
    sortAddresses.bytes().copyFrom(addresses.bytes());
    LiteralKinds literals = new LiteralKinds();
    count(resources, literals);
    drafts = resources.choose(maxKinds);
    literals.choose(maxKinds, drafts);
    ends = new int[drafts.size()];
    for (int kind = 1; kind < ends.length; kind++) {
      ends[kind] = ends[kind - 1] + drafts.get(kind - 1).size;
    }
    for (int term = 0; term < termCount; term++) {
      int draft = ids.get(term);
      order.set(ends[draft == RESOURCE ? resources.kindOf(term) : literals.kindOf(draft)]++, term);
    }
  }

  /// Counts each term, and logs the keys of those that sort by value.
  private void count(ResourceKinds resources, LiteralKinds literals) {
    TermBuffer literal = new TermBuffer();
    SortKey key = new SortKey();
    TermLog.Appender keys = log.new Appender();
    boolean numbered = false;
    boolean spelled = false;
    for (int term = 0; term < termCount; term++) {
      byte tag = log.tag(addresses.get(term));
      switch (tag) {
        case TermBuffer.IRI, TermBuffer.BLANK_NODE -> {
          resources.count(term);
          ids.set(term, RESOURCE);
        }
        case TermBuffer.XSD_TYPED, TermBuffer.TYPED -> {
          log.read(addresses.get(term), literal);
          SortKey.Order valueOrder = key.set(literal);
          ids.set(term, literals.count(literal, valueOrder));
          if (valueOrder != SortKey.Order.NONE) {
            sortAddresses.set(term, keys.append(term, key.buffer()));
          }
        }
        default -> {
          numbered |= tag == NumberedTriples.TAG;
          spelled |= tag == TermBuffer.TRIPLE;
          ids.set(term, literals.count(tag));
        }
      }
    }
    if (numbered && spelled) {
      throw new IllegalStateException("A load has triple terms both numbered and spelled");
    }
  }

  /// Sorts each kind, which settles the ids.
  Kinds sort(int threads, Supplier<Sorter> sorters, Scratch scratch) {
    Longs digits = Longs.allocate(scratch, termCount);
    int[] tasks = Workers.largestFirst(ends.length, kind -> drafts.get(kind).size);
    Workers.run(
        threads,
        tasks.length,
        () -> {
          Sorter sorter = sorters.get();
          TermSorter byBytes = new TermSorter(log, sortAddresses, order, digits, sorter);
          return task -> {
            int kind = tasks[task];
            int from = first(kind);
            if (log.tag(addresses.get(order.get(from))) == NumberedTriples.TAG) {
              NumberedTriples.sort(
                  log,
                  addresses,
                  order.slice(from, ends[kind]),
                  digits.slice(from, ends[kind]),
                  ids,
                  sorter,
                  scratch);
            } else {
              byBytes.sort(from, ends[kind], 0);
            }
            for (int id = from; id < ends[kind]; id++) {
              ids.set(order.get(id), id);
            }
          };
        });
    List<Kind> kinds = new ArrayList<>();
    for (KindDraft draft : drafts) {
      int kind = kinds.size();
      long[] signature = Arrays.stream(draft.signature).mapToLong(ids::get).sorted().toArray();
      kinds.add(new Kind(first(kind), ends[kind], draft.category, signature, draft.datatype));
    }
    return new Kinds(kinds);
  }

  private int first(int kind) {
    return kind == 0 ? 0 : ends[kind - 1];
  }

  int termCount() {
    return termCount;
  }

  /// The ids, by provisional number.
  Ints ids() {
    return ids;
  }

  /// A reader of the sorted terms, for one thread.
  SortedTerms reader() {
    return new SortedTerms(log, addresses, order);
  }
}
