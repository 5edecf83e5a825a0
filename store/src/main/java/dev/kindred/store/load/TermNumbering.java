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
  private static final int DIGIT_BYTES = 7;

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
        default -> ids.set(term, literals.count(tag));
      }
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
          return task -> {
            int kind = tasks[task];
            sort(first(kind), ends[kind], 0, digits, sorter);
            for (int id = first(kind); id < ends[kind]; id++) {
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

  /// Sorts terms that agree in their first `agreed` bytes, seven bytes at a time. The largest run
  /// of ties is taken by the loop, which bounds the recursion however long the terms are.
  private void sort(int start, int end, int agreed, Longs digits, Sorter sorter) {
    int from = start;
    int to = end;
    for (int depth = agreed; to - from > 1; depth += DIGIT_BYTES) {
      if (!readDigits(from, to, depth, digits)) {
        continue;
      }
      sorter.sort(digits, order, from, to);
      int runStart = from;
      int limit = to;
      to = from;
      while (runStart < limit) {
        int runEnd = (int) digits.runEnd(runStart, limit);
        if (runEnd - runStart > to - from) {
          sort(from, to, depth + DIGIT_BYTES, digits, sorter);
          from = runStart;
          to = runEnd;
        } else if (runEnd - runStart > 1) {
          sort(runStart, runEnd, depth + DIGIT_BYTES, digits, sorter);
        }
        runStart = runEnd;
      }
    }
  }

  /// Returns whether any two differ.
  private boolean readDigits(int from, int to, int depth, Longs digits) {
    long anyBits = 0;
    long allBits = -1;
    for (int index = from; index < to; index++) {
      long digit = log.digit(sortAddresses.get(order.get(index)), depth);
      digits.set(index, digit);
      anyBits |= digit;
      allBits &= digit;
    }
    return anyBits != allBits;
  }

  int termCount() {
    return termCount;
  }

  /// The ids, by provisional number.
  Ints ids() {
    return ids;
  }

  void read(int id, TermBuffer into) {
    log.read(addresses.get(order.get(id)), into);
  }
}
