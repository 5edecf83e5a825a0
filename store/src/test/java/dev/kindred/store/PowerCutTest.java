package dev.kindred.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.kindred.store.file.Disk;
import dev.kindred.store.file.OpenFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/// No fault of the disk loses an acknowledged write or shows a refused one. A longer run takes
/// `-Dkindred.faults=10000`.
class PowerCutTest {
  private static final Pattern SYNC_CALL =
      Pattern.compile("syncFolder\\((?!Path)|file\\.sync\\(\\)");
  private static final Logger WARNINGS = Logger.getLogger(Maintenance.class.getName());

  @BeforeAll
  static void hideFailedCompactions() {
    WARNINGS.setLevel(Level.OFF);
  }

  @AfterAll
  static void showFailedCompactions() {
    WARNINGS.setLevel(null);
  }

  @Test
  void noFaultLosesAnAcknowledgedWriteOrShowsARefusedOne() {
    Map<String, Integer> faults = new TreeMap<>();
    int wanted = Integer.getInteger("kindred.faults", 800);
    for (long seed = 0; count(faults, "(power cut|failed call) in .*") < wanted; seed++) {
      try {
        new Ordeal(seed, _ -> false, faults).run();
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("Seed " + seed, e);
      }
    }
    for (String work :
        List.of("commit", "large commit", "load", "compaction", "log rewrite", "backup")) {
      for (String fault :
          List.of("power cut", "failed call", "kill", "full disk", "dropped lock")) {
        assertThat(faults).containsKey(fault + " in " + work);
      }
    }
  }

  /// Each place that syncs is skipped in turn, and for each sort of file that it syncs.
  @Test
  void withoutAnyOneSyncTheOrdealFails() throws IOException {
    Set<String> syncs = new TreeSet<>();
    for (long seed = 0; seed < 60; seed++) {
      new Ordeal(
              seed,
              path -> {
                syncs.add(place(path));
                return false;
              },
              new HashMap<>())
          .run();
    }
    assertThat(syncs.stream().map(sync -> sync.substring(0, sync.indexOf(' '))).distinct())
        .containsExactlyInAnyOrderElementsOf(syncsInSource());
    assertThat(syncs).allSatisfy(sync -> assertThat(isMissed(sync)).as(sync).isTrue());
  }

  @Test
  void aReplacedFileIsWholeAndThenDurable() throws IOException {
    Path file = Path.of("/file");
    for (int seed = 0; seed < 200; seed++) {
      SimulatedDisk disk = new SimulatedDisk(new Random(seed));
      disk.mount(SimulatedDisk.KIND).replace(file, "old".getBytes(UTF_8));
      int[] calls = {seed % 7};
      Disk failing =
          disk.mount(
              (_, _) -> {
                if (calls[0]-- == 0) {
                  disk.cutPower();
                }
                return SimulatedDisk.Outcome.DONE;
              });
      boolean done = catchThrowable(() -> failing.replace(file, "new".getBytes(UTF_8))) == null;
      disk.cutPower();
      OpenFile found = disk.mount(SimulatedDisk.KIND).open(file, Disk.Mode.READ);
      assertThat(new String(found.readFrom(0).readAllBytes(), UTF_8))
          .matches(done ? "new" : "old|new");
    }
  }

  /// Linux refuses to sync these two, which shows that it was asked.
  @Test
  @EnabledOnOs(OS.LINUX)
  void theLocalDiskPassesSyncsOn() throws IOException {
    try (OpenFile file = Disk.local().open(Path.of("/dev/null"), Disk.Mode.WRITE)) {
      assertThatThrownBy(file::sync).isInstanceOf(IOException.class);
    }
    assertThatThrownBy(() -> Disk.local().syncFolder(Path.of("/proc")))
        .hasMessageContaining("Invalid argument");
  }

  private static boolean isMissed(String sync) {
    return LongStream.range(0, 3000)
        .anyMatch(
            seed ->
                catchThrowable(
                        new Ordeal(seed, path -> place(path).equals(sync), new HashMap<>())::run)
                    != null);
  }

  /// The line of the store's code that is syncing, and the sort of file.
  private static String place(Path path) {
    String line =
        StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                        .dropWhile(frame -> !frame.startsWith("SimulatedDisk"))
                        .dropWhile(frame -> frame.startsWith("SimulatedDisk"))
                        .findFirst()
                        .orElseThrow());
    Matcher sort = Pattern.compile("terms|edges|statistics|log|manifest").matcher(path.toString());
    return line + " " + (sort.find() ? sort.group() : "");
  }

  /// All but those of `Disk.replace`, which the store itself does not use.
  private static List<String> syncsInSource() throws IOException {
    List<String> places = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        List<String> lines = Files.readAllLines(file);
        for (int line = 0;
            line < lines.size() && !lines.get(line).contains("default void replace(");
            line++) {
          if (SYNC_CALL.matcher(lines.get(line)).find()) {
            places.add(file.getFileName() + ":" + (line + 1));
          }
        }
      }
    }
    return places;
  }

  private static int count(Map<String, Integer> faults, String names) {
    return faults.entrySet().stream()
        .filter(each -> each.getKey().matches(names))
        .mapToInt(Map.Entry::getValue)
        .sum();
  }
}
