package dev.kindred.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.costmodel.Caches;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.FirstRun;
import dev.kindred.costmodel.Operator;
import dev.kindred.store.KindredException;
import dev.kindred.store.file.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/// The fitted coefficients of a store, as text in its folder: a version, a line for each price, and
/// a checksum of those lines.
final class CoefficientsFile {
  private static final String NAME = "coefficients";
  private static final String HEADER = "kindred-coefficients 1\n";

  private CoefficientsFile() {}

  /// The saved coefficients, with defaults for those that the file lacks.
  static Coefficients read(Path directory) {
    Path file = directory.resolve(NAME);
    Coefficients defaults = Coefficients.defaults();
    if (!Files.exists(file)) {
      return defaults;
    }
    Map<String, Double> values = new HashMap<>();
    try {
      String text = new String(Files.readAllBytes(file), UTF_8);
      String body = text.substring(0, Math.max(0, text.lastIndexOf("checksum ")));
      if (!text.equals(sealed(body)) || !body.startsWith(HEADER)) {
        throw new KindredException(
            file
                + " is damaged or from a newer version. Delete it, and run `kindred profile` again");
      }
      body.lines()
          .skip(1)
          .map(line -> line.split(" ", 2))
          .forEach(parts -> values.put(parts[0], Double.parseDouble(parts[1])));
    } catch (IOException e) {
      throw new KindredException("Cannot read " + file + ": " + e.getMessage(), e);
    }
    double[][] prices = new double[Operator.values().length][CostTerm.values().length];
    for (Operator operator : Operator.values()) {
      for (CostTerm term : CostTerm.values()) {
        prices[operator.ordinal()][term.ordinal()] =
            values.getOrDefault(operator + "." + term, defaults.price(operator, term));
      }
    }
    Caches caches = defaults.caches();
    return new Coefficients(
            prices,
            values.getOrDefault("THREAD_GAIN", defaults.threadGain()),
            values.getOrDefault("HAND_OFF", defaults.handOffNanos()))
        .with(
            new Caches(
                values.getOrDefault("NEAR_CACHE_LINES", caches.nearLines()),
                values.getOrDefault("LAST_CACHE_LINES", caches.lastLines()),
                values.getOrDefault("MEMORY_LATENCY", caches.memoryNanos())))
        .with(
            new FirstRun(
                Stream.of(FirstRun.Term.values())
                    .mapToDouble(
                        term ->
                            values.getOrDefault(
                                "FIRST_RUN." + term, defaults.firstRun().price(term)))
                    .toArray()));
  }

  /// The file by its name, for a backup, or nothing if the store has none.
  static Map<String, byte[]> forBackup(Path directory) {
    return Files.exists(directory.resolve(NAME)) ? Map.of(NAME, bytes(read(directory))) : Map.of();
  }

  static void write(Path directory, Coefficients coefficients) {
    Path file = directory.resolve(NAME);
    try {
      Disk.local().replace(file, bytes(coefficients));
    } catch (IOException e) {
      throw Disk.failure("write", file, e);
    }
  }

  private static byte[] bytes(Coefficients coefficients) {
    StringBuilder body = new StringBuilder(HEADER);
    for (Operator operator : Operator.values()) {
      for (CostTerm term : CostTerm.values()) {
        body.append(operator + "." + term + " " + coefficients.price(operator, term) + "\n");
      }
    }
    body.append("THREAD_GAIN " + coefficients.threadGain() + "\n");
    body.append("HAND_OFF " + coefficients.handOffNanos() + "\n");
    body.append("NEAR_CACHE_LINES " + coefficients.caches().nearLines() + "\n");
    body.append("LAST_CACHE_LINES " + coefficients.caches().lastLines() + "\n");
    body.append("MEMORY_LATENCY " + coefficients.caches().memoryNanos() + "\n");
    for (FirstRun.Term term : FirstRun.Term.values()) {
      body.append("FIRST_RUN." + term + " " + coefficients.firstRun().price(term) + "\n");
    }
    return sealed(body.toString()).getBytes(UTF_8);
  }

  private static String sealed(String body) {
    CRC32C checksum = new CRC32C();
    checksum.update(body.getBytes(UTF_8));
    return body + "checksum " + Long.toHexString(checksum.getValue()) + "\n";
  }
}
