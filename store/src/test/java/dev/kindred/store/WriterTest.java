package dev.kindred.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.kindred.store.SimulatedDisk.Action;
import dev.kindred.store.SimulatedDisk.Outcome;
import dev.kindred.store.generation.Generation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/// What a writer does when the disk fails at a chosen moment, or when it loses its lock.
class WriterTest {
  private static final Path STORE = Path.of("/db");

  @TempDir Path folder;

  private final SimulatedDisk disk = new SimulatedDisk(new Random(1));
  private final History history = new History();
  private volatile SimulatedDisk.Fate fate = SimulatedDisk.KIND;

  @Test
  void aCommitThatWaitsForAFailingSyncIsSeenByNobodyAndBuiltIntoNothing() throws Exception {
    try (Store store = open();
        ExecutorService threads = Executors.newCachedThreadPool()) {
      commit(store, 2);
      CompletableFuture<Outcome> outcome = new CompletableFuture<>();
      CountDownLatch syncing = new CountDownLatch(1);
      CountDownLatch appended = new CountDownLatch(1);
      CountDownLatch built = new CountDownLatch(1);
      fate =
          (action, path) -> {
            if (path.endsWith("0.log") && action == Action.SYNC && syncing.getCount() > 0) {
              syncing.countDown();
              return outcome.join();
            }
            if (path.endsWith("0.log") && action == Action.WRITE && syncing.getCount() == 0) {
              appended.countDown();
            }
            if (path.endsWith("1.statistics") && action == Action.SYNC) {
              built.countDown();
            }
            return Outcome.DONE;
          };
      List<Future<?>> doomed = new ArrayList<>();
      doomed.add(threads.submit(() -> commit(store, 2)));
      syncing.await();
      doomed.add(threads.submit(() -> commit(store, 2)));
      appended.await();
      doomed.add(threads.submit(store::compact));
      built.await();
      assertThat(quads(store)).hasSize(2);
      try (Store reader = open()) {
        assertThat(quads(reader)).hasSize(2);
      }

      outcome.complete(Outcome.FAILED);
      doomed.forEach(
          work -> assertThatThrownBy(work::get).cause().isExactlyInstanceOf(DiskException.class));
      assertThat(quads(store)).hasSize(2);
      assertThatThrownBy(store::begin).hasMessageContaining("no writes until it is reopened");
    }
    try (Store store = open()) {
      commit(store, 2);
      assertThat(quads(store)).hasSize(4);
    }
  }

  @Test
  void aCommitLargeEnoughToStartACompactionStaysRefused() {
    try (Store store = open()) {
      commit(store, 2);
      fate =
          (action, path) ->
              action == Action.SYNC && path.endsWith("0.log") ? Outcome.FAILED : Outcome.DONE;
      assertThatThrownBy(() -> commit(store, 21_000)).isInstanceOf(UnknownOutcomeException.class);
      store.awaitMaintenance();
      assertThat(quads(store)).hasSize(2);
      assertThatThrownBy(store::begin).isInstanceOf(DiskException.class);
    }
    try (Store store = open()) {
      assertThat(quads(store)).hasSize(2);
    }
  }

  @Test
  void aWriteThatIsRepeatedAfterAKillBecomesDurable() {
    for (int round = 0; round < 10; round++) {
      History.Write write = history.next(2, false);
      leaveUnconfirmed(write);
      try (Store store = open();
          Transaction transaction = store.begin()) {
        write.applyTo(transaction);
        transaction.commit();
        write.told = History.Told.DONE;
      }
      disk.cutPower();
      try (Store store = open()) {
        assertThat(quads(store)).hasSize(2 * round + 2);
      }
    }
  }

  @Test
  void aReaderKeepsTheEndOfALogThatAWriterReplacesUnderIt() {
    leaveUnconfirmed(history.next(2, false));
    try (Store writer = open()) {
      int[] calls = {0};
      SimulatedDisk.Fate replacing =
          (_, path) -> {
            // By its third call the reader has the log open.
            if (path.endsWith("0.log") && ++calls[0] == 3) {
              commit(writer, 2);
            }
            return Outcome.DONE;
          };
      try (Store reader = Store.open(STORE, options(replacing));
          Snapshot snapshot = reader.snapshot()) {
        assertThat(snapshot.graph().quadCount()).isEqualTo(2);
      }
    }
  }

  @Test
  void anErrorWhileCatchingUpLeavesTheStoreUnlocked() {
    try (Store store = open();
        Store other = open()) {
      fate =
          (_, path) -> {
            if (path.endsWith("0.log")) {
              throw new InternalError();
            }
            return Outcome.DONE;
          };
      assertThatThrownBy(store::begin).isInstanceOf(InternalError.class);
      fate = SimulatedDisk.KIND;
      commit(other, 2);
      assertThat(quads(other)).hasSize(2);
    }
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aRewrittenLogKeepsItsPermissions() throws IOException {
    Set<PosixFilePermission> shared = PosixFilePermissions.fromString("rw-rw----");
    try (Store store = Store.openOrCreate(folder)) {
      Files.setPosixFilePermissions(folder.resolve("0.log"), shared);
      store.maintenance().shortenLog();
    }
    assertThat(Files.getPosixFilePermissions(folder.resolve("0.log"))).isEqualTo(shared);
  }

  @Test
  void aWriterKeepsItsLockWhenARewriteFails() {
    for (Action failing : List.of(Action.CREATE, Action.SYNC, Action.RENAME, Action.SYNC_FOLDER)) {
      for (Consumer<Store> rewrite :
          List.<Consumer<Store>>of(Store::compact, store -> store.maintenance().shortenLog())) {
        try (Store store = open();
            Store other = open()) {
          commit(store, 2);
          fate = (action, _) -> action == failing ? Outcome.FAILED : Outcome.DONE;
          assertThatThrownBy(() -> rewrite.accept(store)).isInstanceOf(DiskException.class);
          fate = SimulatedDisk.KIND;
          assertThatThrownBy(other::begin).isInstanceOf(StoreBusyException.class);
        }
      }
    }
  }

  @Test
  void writingGoesOnOnceAFullDiskHasRoom() {
    try (Store store = open()) {
      commit(store, 2);
      disk.setRoom(10);
      assertThatThrownBy(() -> commit(store, 2)).hasMessageContaining("No space left");
      assertThatThrownBy(() -> store.backUp(Path.of("/backup")))
          .hasMessageContaining("No space left");
      disk.setRoom(Long.MAX_VALUE);
      commit(store, 2);
      store.backUp(Path.of("/backup"));
      assertThat(quads(store)).hasSize(4);
    }
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aProgramThatReadsItsOwnFilesLosesNobodysCommits() throws Exception {
    try (Store store = Store.openOrCreate(folder, Ledger.OPTIONS)) {
      Ledger.append(store);
      dropLockAndLetAnotherProcessAppend();
      assertThat(Ledger.append(store)).isEqualTo(3);

      try (Transaction transaction = store.begin()) {
        transaction.add(Ledger.iri("s"), Ledger.iri("p"), Ledger.iri("o"), null);
        dropLockAndLetAnotherProcessAppend();
        assertThatThrownBy(transaction::commit)
            .isInstanceOf(StoreBusyException.class)
            .hasMessageContaining("was not made");
      }
      assertThat(Ledger.append(store)).isEqualTo(5);
    }
    try (Store store = Store.open(folder);
        Snapshot snapshot = store.snapshot()) {
      assertThat(Ledger.verify(snapshot.graph())).isEqualTo(5);
    }
  }

  @Test
  void anInterruptedThreadCommitsAndCloses() {
    Store store = Store.openOrCreate(folder, Ledger.OPTIONS);
    try {
      for (int size : List.of(2, 400)) {
        try (Transaction transaction = store.begin()) {
          history.next(size, false).applyTo(transaction);
          Thread.currentThread().interrupt();
          transaction.commit();
        }
        assertThat(Thread.interrupted()).isTrue();
      }
      store.follow();
      Thread.currentThread().interrupt();
      store.close();
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    try (Store again = Store.open(folder)) {
      commit(again, 2);
      assertThat(quads(again)).hasSize(404);
    }
  }

  @Test
  void aReaderCatchesUpWithCommitsRewritesAndCompactions() {
    Random random = new Random(1);
    try (Store writer = open();
        Store reader = open()) {
      for (int step = 0; step < 200; step++) {
        switch (random.nextInt(8)) {
          case 0 -> writer.compact();
          case 1 -> writer.maintenance().shortenLog();
          case 2, 3 -> {
            reader.refresh();
            assertThat(quads(reader)).isEqualTo(quads(writer));
            long version = reader.version();
            reader.refresh();
            assertThat(reader.version()).isEqualTo(version);
          }
          default -> commit(writer, 3);
        }
      }
    }
  }

  @Test
  @Timeout(60)
  void aFollowerThatCannotReadSaysSoAndLetsOldFilesGo() throws InterruptedException {
    try (Store writer = Store.openOrCreate(STORE, options(SimulatedDisk.KIND));
        Store reader = open()) {
      commit(writer, 2);
      writer.compact();
      reader.refresh();
      Generation old = reader.newest().generation();
      reader.follow();
      fate =
          (_, _) -> {
            throw new InternalError();
          };
      while (catchThrowable(() -> reader.snapshot().close()) == null) {
        Thread.sleep(10);
      }
      assertThat(reader.trouble().orElseThrow()).contains("Cannot read the store's recent changes");
      commit(writer, 2);
      writer.compact();
      fate = SimulatedDisk.KIND;
      while (catchThrowable(() -> reader.snapshot().close()) != null) {
        Thread.sleep(10);
      }
      assertThat(reader.trouble()).isEmpty();
      assertThat(quads(reader)).hasSize(4);
      assertThat(old.retain()).isFalse();
    }
  }

  private void dropLockAndLetAnotherProcessAppend() throws IOException, InterruptedException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.readAllBytes(file);
      }
    }
    assertThat(Ledger.start(List.of(), folder, 1, 1).waitFor()).isZero();
  }

  /// Kills a writer between appending a record and syncing it.
  private void leaveUnconfirmed(History.Write write) {
    try (Store store = open();
        Transaction transaction = store.begin()) {
      write.applyTo(transaction);
      fate =
          (action, path) -> {
            if (action == Action.SYNC && path.endsWith("0.log")) {
              ((SimulatedDisk.Mount) store.options().disk()).kill();
            }
            return Outcome.DONE;
          };
      assertThatThrownBy(transaction::commit).isInstanceOf(UnknownOutcomeException.class);
      fate = SimulatedDisk.KIND;
    }
  }

  private Store open() {
    return Store.openOrCreate(STORE, options((action, path) -> fate.of(action, path)));
  }

  private StoreOptions options(SimulatedDisk.Fate calls) {
    return new StoreOptions(100_000, Ledger.OPTIONS.rebuilding(), disk.mount(calls));
  }

  private void commit(Store store, int size) {
    try (Transaction transaction = store.begin()) {
      History.Write write = history.next(size, false);
      write.applyTo(transaction);
      transaction.commit();
      write.told = History.Told.DONE;
    }
  }

  private Set<String> quads(Store store) {
    try (Snapshot snapshot = store.snapshot()) {
      return history.verify(snapshot.graph(), true);
    }
  }
}
