package dev.kindred.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/// What was acknowledged stays, and no one sees half of a transaction.
class DurabilityTest {
  @TempDir Path folder;

  /// A longer run takes `-Dkindred.kills=200`.
  @Test
  void aKilledWriterLosesNothingThatItAcknowledged() throws IOException, InterruptedException {
    Random random = new Random(1);
    for (int round = 0; round < Integer.getInteger("kindred.kills", 6); round++) {
      Path directory = folder.resolve("store" + round / 10);
      Process writer = Ledger.start(List.of(), directory, round, 20_000);
      long acknowledged = 0;
      try (BufferedReader entries = writer.inputReader()) {
        acknowledged = Long.parseLong(entries.readLine());
        try (Store second = Store.open(directory)) {
          assertThatThrownBy(second::begin)
              .isInstanceOf(StoreBusyException.class)
              .hasMessageContaining("another process");
        }
        Thread.sleep(random.nextInt(400));
        assertThat(writer.isAlive()).isTrue();
        writer.toHandle().destroyForcibly();
        writer.waitFor();
        acknowledged = entries.lines().mapToLong(Long::parseLong).max().orElse(acknowledged);
      } finally {
        writer.destroyForcibly();
      }
      assertThat(checked(directory)).isBetween(acknowledged, acknowledged + 1);
    }
  }

  /// A limit on the size of files fails a write as a full disk does.
  @Test
  @EnabledOnOs(OS.LINUX)
  void aWriteThatDoesNotFitFailsAndHarmsNothing() throws IOException, InterruptedException {
    Process writer =
        Ledger.start(List.of("bash", "-c", "ulimit -f 2; exec \"$@\"", "bash"), folder, 2, 20_000);
    long acknowledged = writer.inputReader().lines().mapToLong(Long::parseLong).max().orElseThrow();
    assertThat(writer.waitFor()).isNotZero();
    assertThat(checked(folder)).isEqualTo(acknowledged);
    try (Store store = Store.open(folder)) {
      assertThat(Ledger.append(store)).isEqualTo(acknowledged + 1);
    }
  }

  @Test
  void readersAndBackupsBesideWritersAndCompactionSeeWholeTransactions() throws Exception {
    try (Store store = Store.openOrCreate(folder.resolve("store"), Ledger.OPTIONS);
        ExecutorService threads = Executors.newCachedThreadPool()) {
      List<Future<?>> writers = new ArrayList<>();
      for (int writer = 0; writer < 3; writer++) {
        writers.add(
            threads.submit(() -> IntStream.range(0, 150).forEach(_ -> Ledger.append(store))));
      }
      writers.add(threads.submit(() -> IntStream.range(0, 10).forEach(_ -> store.compact())));
      long seen = 0;
      for (int read = 0; !writers.stream().allMatch(Future::isDone); read++) {
        try (Snapshot snapshot = store.snapshot()) {
          assertThat(Ledger.verify(snapshot.graph())).isGreaterThanOrEqualTo(seen);
          seen = Ledger.verify(snapshot.graph());
        }
        if (read % 100 == 0) {
          store.backUp(folder.resolve("backup" + read));
          assertThat(checked(folder.resolve("backup" + read))).isGreaterThanOrEqualTo(seen);
        }
      }
      for (Future<?> writer : writers) {
        writer.get();
      }
    }
    assertThat(checked(folder.resolve("store"))).isEqualTo(450);
  }

  @Test
  void aTornLastRecordIsDroppedAndDamageBeforeItIsReported() throws IOException {
    Path log = folder.resolve("0.log");
    byte[] before;
    try (Store store = Store.openOrCreate(folder)) {
      Ledger.append(store);
      Ledger.append(store);
      before = Files.readAllBytes(log);
      Ledger.append(store);
    }
    byte[] closed = Files.readAllBytes(log);
    // The last record is written, and the header does not yet confirm it.
    byte[] unclosed = closed.clone();
    System.arraycopy(before, 0, unclosed, 0, before.length);
    int whole = before.length;
    Files.write(log, unclosed);
    assertThat(checked(folder)).isEqualTo(3);
    for (int place = 0; place < closed.length; place++) {
      Files.write(log, Arrays.copyOf(unclosed, place));
      if (place >= whole) {
        assertThat(checked(folder)).isEqualTo(2);
      } else {
        assertThatThrownBy(() -> checked(folder))
            .isInstanceOf(KindredException.class)
            .hasMessageContaining("0.log");
      }
      byte[] flipped = closed.clone();
      flipped[place] ^= 0x10;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(closed, place))) {
        Files.write(log, damaged);
        assertThatThrownBy(() -> checked(folder))
            .isInstanceOf(KindredException.class)
            .hasMessageContaining("0.log");
      }
    }
  }

  @Test
  void aStoreWhoseTriplesKeepChangingStaysSmall() {
    try (Store store = Store.openOrCreate(folder)) {
      for (int round = 0; round < 400; round++) {
        try (Transaction transaction = store.begin()) {
          for (int triple = 0; triple < 1000; triple++) {
            transaction.remove(
                Ledger.iri(triple),
                Ledger.iri("p"),
                Ledger.iri("value".repeat(8) + (round - 1 + triple) % 2000),
                null);
            transaction.add(
                Ledger.iri(triple),
                Ledger.iri("p"),
                Ledger.iri("value".repeat(8) + (round + triple) % 2000),
                null);
          }
          transaction.commit();
        }
      }
      store.awaitMaintenance();
      assertThat(store.fileSizes().values().stream().mapToLong(Long::longValue).sum())
          .isLessThan(6 << 20);
    }
    try (Store store = Store.open(folder);
        Snapshot snapshot = store.snapshot()) {
      assertThat(snapshot.graph().quadCount()).isEqualTo(1000);
    }
  }

  private static long checked(Path directory) {
    try (Store store = Store.open(directory);
        Snapshot snapshot = store.snapshot()) {
      store.check();
      return Ledger.verify(snapshot.graph());
    }
  }
}
