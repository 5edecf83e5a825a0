package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.KeyTable;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Dictionary;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// COUNT(DISTINCT) of one variable over all rows. A stored id is a bit, in pages that are made on
/// first use, so threads merge their parts a word at a time.
final class DistinctCount implements GroupValues {
  private static final int PAGE_SHIFT = 15;
  private static final int PAGE_WORDS = (1 << PAGE_SHIFT) / Long.SIZE;

  private final Account account;
  private final int slot;
  private final long stored;
  private final long[] @Nullable [] pages;
  private final KeyTable computed;
  private final long[][] oneKey = new long[1][1];
  private final int[] oneNumber = new int[1];

  DistinctCount(Worker worker, Account account, int slot) {
    this.account = account;
    this.slot = slot;
    this.stored = worker.graph().dictionary().size();
    this.pages = new long[(int) (stored >>> PAGE_SHIFT) + 1][];
    this.computed = new KeyTable(1, account);
  }

  @Override
  public void reserve(int groups) {}

  @Override
  public void add(int @Nullable [] groups, Batch batch) {
    long[] ids = batch.column(slot);
    int rows = batch.size();
    for (int row = 0; row < rows; ) {
      long id = ids[row++];
      if (id >= 0 && id < stored) {
        // Neighbouring rows often share a word, which is then written once.
        long bits = 1L << id;
        while (row < rows && ids[row] >>> 6 == id >>> 6) {
          bits |= 1L << ids[row++];
        }
        page((int) (id >>> PAGE_SHIFT))[(int) (id >>> 6) & (PAGE_WORDS - 1)] |= bits;
      } else if (id != Dictionary.NONE) {
        addComputed(id);
      }
    }
  }

  private long[] page(int number) {
    long[] page = pages[number];
    if (page == null) {
      page = account.grow(new long[0], PAGE_WORDS);
      pages[number] = page;
    }
    return page;
  }

  private void addComputed(long id) {
    oneKey[0][0] = id;
    computed.add(oneKey, 0, 1, oneNumber);
  }

  @Override
  public void absorb(GroupValues values, int[] mapping, int count) {
    DistinctCount other = (DistinctCount) values;
    for (int number = 0; number < pages.length; number++) {
      long[] theirs = other.pages[number];
      if (theirs != null) {
        long[] mine = page(number);
        Arrays.setAll(mine, word -> mine[word] | theirs[word]);
      }
    }
    for (int number = 0; number < other.computed.size(); number++) {
      addComputed(other.computed.keys()[0][number]);
    }
  }

  @Override
  public void writeResult(int group, IdWriter ids, long[] column, int row) {
    long count = computed.size();
    for (long[] page : pages) {
      for (int word = 0; page != null && word < PAGE_WORDS; word++) {
        count += Long.bitCount(page[word]);
      }
    }
    ids.writeInteger(count, column, row);
  }
}
