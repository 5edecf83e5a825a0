package dev.kindred.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.store.log.QuadBytes;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// What a copy of a store is told, by each way to write.
class SubscriberTest {
  private final List<String> heard = new ArrayList<>();
  private boolean refuses;

  @Test
  void itHearsOfEveryCommitAndCanRefuseAny(@TempDir Path folder) {
    try (Store store = Store.openOrCreate(folder, new StoreOptions(20, LoadOptions.defaults()))) {
      store.subscribe(new Listener());
      refuses = true;
      assertThatThrownBy(() -> write(store, 0, 2)).hasMessage("No");
      assertThatThrownBy(() -> write(store, 0, 50)).hasMessage("No");
      assertThatThrownBy(() -> load(store, 0, 50)).hasMessage("No");
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(snapshot.graph().quadCount()).isZero();
      }
      refuses = false;
      write(store, 0, 2);
      write(store, 1, 3);
      write(store, 0, 3);
      store.compact();
      write(store, 0, 50);
      load(store, 0, 5000);
      assertThat(heard)
          .containsExactly(
              "skipped 0",
              "logged 1: 2 quads",
              "await 1",
              "logged 2: 1 quads",
              "await 2",
              "await 2",
              "skipped 3",
              "await 3",
              "skipped 4",
              "await 4");
    }
  }

  private final class Listener implements Subscriber {
    @Override
    public void admit() {
      if (refuses) {
        throw new KindredException("No");
      }
    }

    @Override
    public void logged(long commit, byte[] record) {
      int[] quads = {0};
      assertThat(QuadBytes.read(record, (_, _, _, _) -> quads[0]++)).isEmpty();
      heard.add("logged " + commit + ": " + quads[0] + " quads");
    }

    @Override
    public void skipped(long commit) {
      heard.add("skipped " + commit);
    }

    @Override
    public void await(long commit) {
      heard.add("await " + commit);
    }
  }

  private static void write(Store store, int from, int to) {
    try (Transaction transaction = store.begin()) {
      add(transaction::add, from, to);
      transaction.commit();
    }
  }

  private static void load(Store store, int from, int to) {
    try (BulkLoad load = store.beginLoad(LoadOptions.defaults())) {
      add(load.newSink(), from, to);
      load.commit();
    }
  }

  private static void add(QuadSink sink, int from, int to) {
    for (int number = from; number < to; number++) {
      TermBuffer term = new TermBuffer().set(new Term.Iri("urn:" + number));
      sink.add(term, term, term, null);
    }
  }
}
