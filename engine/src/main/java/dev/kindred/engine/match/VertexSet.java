package dev.kindred.engine.match;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// The vertices that a search has reached, in the order reached. It is a bitmap in pages that are
/// made on first use, so a short search on a large graph stays cheap.
final class VertexSet {
  private static final int PAGE_SHIFT = 12;

  private final Account account;
  private final long stored;
  private final long[] @Nullable [] pages;
  private long[] members = {};
  private int size;

  /// The only term of a search that may not be stored is its start.
  private boolean hasStart;

  VertexSet(Worker worker) {
    this.account = new Account(worker);
    this.stored = worker.graph().dictionary().size();
    int pageCount = (int) (stored >>> PAGE_SHIFT) + 1;
    account.charge((long) Long.BYTES * pageCount);
    this.pages = new long[pageCount][];
  }

  int size() {
    return size;
  }

  long[] members() {
    return members;
  }

  boolean contains(long id) {
    if (id >= stored) {
      return hasStart && members[0] == id;
    }
    long[] page = pages[(int) (id >>> PAGE_SHIFT)];
    return page != null && (page[word(id)] >>> id & 1) != 0;
  }

  /// Whether it has any of the members of another set, from some place on.
  boolean containsAny(VertexSet other, int from) {
    for (int index = from; index < other.size; index++) {
      if (contains(other.members[index])) {
        return true;
      }
    }
    return false;
  }

  /// A sink that adds the values of a slot.
  Sink collector(int slot) {
    return Sink.of(
        batch -> {
          addAll(batch.column(slot), batch.size());
          return true;
        });
  }

  void addAll(long[] ids, int count) {
    members = account.grow(members, (long) size + count);
    for (int index = 0; index < count; index++) {
      long id = ids[index];
      if (!contains(id)) {
        add(id);
      }
    }
  }

  private void add(long id) {
    members[size++] = id;
    if (id >= stored) {
      hasStart = true;
      return;
    }
    long[] page = pages[(int) (id >>> PAGE_SHIFT)];
    if (page == null) {
      page = account.grow(new long[0], (1 << PAGE_SHIFT) / Long.SIZE);
      pages[(int) (id >>> PAGE_SHIFT)] = page;
    }
    page[word(id)] |= 1L << id;
  }

  void clear() {
    for (int index = 0; index < size; index++) {
      long id = members[index];
      if (id < stored) {
        Objects.requireNonNull(pages[(int) (id >>> PAGE_SHIFT)])[word(id)] = 0;
      }
    }
    size = 0;
    hasStart = false;
  }

  private static int word(long id) {
    return (int) (id & ((1 << PAGE_SHIFT) - 1)) >>> 6;
  }
}
