package dev.kindred.rpc.replica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.rpc.members.Roster;
import dev.kindred.store.DiskException;
import dev.kindred.store.KindredException;
import dev.kindred.store.file.Disk;
import dev.kindred.store.file.OpenFile;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// A journal that comes in random pieces, to a disk that fails and a node that restarts.
class ReplicaTest {
  @TempDir Path folder;

  private final Random random = new Random(7);
  private final List<String> shown = new ArrayList<>();
  private Edition shownEdition;
  private boolean diskFails;
  private int failures;

  @Test
  void itShowsEachRecordOnceInOrderAndKeepsAllThatItReported() {
    Replica replica = open();
    for (int term = 1; term <= 12; term++) {
      Journal journal = new Journal(new Edition(new Version(term, 100L * term), 1, "store", 0));
      List<String> records =
          IntStream.range(0, 10)
              .mapToObj(number -> "record".repeat(1 + random.nextInt(9)) + number)
              .toList();
      records.forEach(record -> journal.add(record.getBytes(UTF_8)));
      int offset = 0;
      while (!replica.version().equals(journal.version())) {
        // Pieces overlap, and sometimes leave a gap.
        Journal.Piece whole = journal.piece(Math.max(0, offset + random.nextInt(30) - 25));
        byte[] part =
            Arrays.copyOf(whole.bytes(), Math.min(whole.bytes().length, random.nextInt(120)));
        diskFails = true;
        try {
          offset = replica.take(new Journal.Piece(journal.edition(), whole.offset(), part));
        } catch (DiskException _) {
          failures++;
        }
        diskFails = false;
        if (random.nextInt(8) == 0) {
          Version reported = replica.version();
          replica.close();
          replica = open();
          assertThat(replica.version()).isGreaterThanOrEqualTo(reported);
        }
        if (replica.edition().equals(journal.edition())) {
          assertThat(shown)
              .isEqualTo(records.subList(0, (int) (replica.version().number() % 100) + 1));
        }
      }
      assertThat(replica.take(Journal.ofPublished(new Version(term - 1, 9999), 2).piece(0)))
          .isZero();
      assertThat(shown).isEqualTo(records);
    }
    replica.close();
    assertThat(failures).isGreaterThan(10);
  }

  @Test
  void aFlippedBitInEitherFileIsRefusedWithWhatToDo() throws IOException {
    Journal journal = new Journal(new Edition(new Version(1, 1), 1, "store", 0));
    try (Replica replica = open()) {
      for (String record : List.of("first", "second")) {
        journal.add(record.getBytes(UTF_8));
        assertThat(replica.take(journal.piece(0))).isEqualTo(journal.end());
      }
    }
    new Allegiance(Disk.local(), folder)
        .adopt(Roster.NONE.settledOn(new TreeMap<>(Map.of("a", "a:1"))));
    Map<String, Runnable> readers =
        Map.of(
            "journal",
            () -> open().close(),
            "roster",
            () -> new Allegiance(Disk.local(), folder).roster());
    for (Map.Entry<String, Runnable> reader : readers.entrySet()) {
      Path file = folder.resolve(reader.getKey());
      byte[] sound = Files.readAllBytes(file);
      for (int place = 0; place < sound.length; place++) {
        byte[] damaged = sound.clone();
        damaged[place] ^= 16;
        Files.write(file, damaged);
        assertThatThrownBy(reader.getValue()::run)
            .isInstanceOf(KindredException.class)
            .hasMessageContaining(file.toString());
      }
      Files.write(file, Arrays.copyOf(sound, sound.length - 1));
      assertThatThrownBy(reader.getValue()::run).hasMessageContaining("Empty this node's folder");
    }
  }

  private Replica open() {
    shownEdition = null;
    Replica replica =
        new Replica(
            failing(Disk.class, Disk.local()),
            folder,
            () -> 0,
            (edition, records, _) ->
                Optional.of(
                    () -> {
                      if (!edition.equals(shownEdition)) {
                        shown.clear();
                      }
                      shownEdition = edition;
                      records.forEach(record -> shown.add(new String(record, UTF_8)));
                    }));
    replica.show();
    return replica;
  }

  /// Fails a call now and then, after it has taken effect.
  private <T> T failing(Class<T> type, T real) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (_, method, arguments) -> {
              Object result;
              try {
                result = method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
              if (diskFails
                  && method.getName().matches("write|sync.*|rename")
                  && random.nextInt(12) == 0) {
                throw new IOException("Input/output error");
              }
              return result instanceof OpenFile file ? failing(OpenFile.class, file) : result;
            }));
  }
}
