package dev.kindred.cli;

import dev.kindred.datasets.optimizer.Trainer;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "train",
    description = "Train the learned optimizer on a store's data, and save its model there.",
    footer = {
      "%nExamples: kindred train db --minutes 10",
      "          kindred train db --minutes 0 --evaluate queries/ --timeout 3"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TrainCommand extends Subcommand {
  private static final Duration TIMEOUT = Duration.ofSeconds(1);
  private static final int MOST_MINUTES = 100_000;

  @Parameters(index = "0", paramLabel = "STORE", description = "The store's folder.")
  private Path store;

  @Option(
      names = "--minutes",
      paramLabel = "N",
      description = "How long to take, report included; 0 to evaluate the saved model (5).")
  private double minutes = 5;

  @Option(
      names = "--queries",
      paramLabel = "DIR",
      description = "Train on these .rq files, and not on patterns drawn from the data.")
  private @Nullable Path queries;

  @Option(
      names = "--evaluate",
      paramLabel = "DIR|N",
      description =
          "Then compare the optimizers on these .rq files, or on N drawn patterns, each for at most --timeout (1).")
  private @Nullable String evaluated;

  @Option(
      names = "--ablations",
      description = "Also train and evaluate models without triangles and without least costs.")
  private boolean ablations;

  @Option(names = "--seed", paramLabel = "N", description = "The seed of all random choices (0).")
  private long seed;

  @Mixin private QueryOptions options;

  @Override
  void run(Terminal terminal) throws IOException {
    require(minutes >= 0 && minutes <= MOST_MINUTES, "--minutes takes 0 to " + MOST_MINUTES);
    require(minutes > 0 || evaluated != null, "--minutes 0 goes with --evaluate");
    require(
        !ablations || (evaluated != null && minutes > 0),
        "--ablations needs training and --evaluate");
    if (QueryOptions.isRdfFile(store)) {
      throw new KindredException(store + " is a file, and only a store can keep a model");
    }
    int drawn =
        evaluated != null && evaluated.matches("[1-9]\\d{0,5}") ? Integer.parseInt(evaluated) : 0;
    Trainer.Request request =
        new Trainer.Request(
            Duration.ofMillis((long) Math.ceil(minutes * 60_000)),
            queries == null ? new LinkedHashMap<>() : QueryFolder.read(queries),
            seed,
            ablations,
            evaluated == null || drawn > 0
                ? new LinkedHashMap<>()
                : QueryFolder.read(Path.of(evaluated)),
            drawn,
            Objects.requireNonNullElse(options.timeout(TIMEOUT), Duration.ofDays(1)));
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try (OpenStore opened = options.open(store, false, terminal);
        URLClassLoader loader = new URLClassLoader(trainerJars(), Trainer.class.getClassLoader())) {
      // DJL finds its engine through this.
      Thread.currentThread().setContextClassLoader(loader);
      ServiceLoader.load(Trainer.class, loader)
          .findFirst()
          .orElseThrow(TrainCommand::missing)
          .run(opened.sparql(), request, terminal.err()::println, terminal::print);
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
  }

  /// The jars in the folder that the launcher names.
  private static URL[] trainerJars() throws IOException {
    String folder = System.getProperty("kindred.trainer");
    List<URL> jars = new ArrayList<>();
    if (folder != null && Files.isDirectory(Path.of(folder))) {
      try (Stream<Path> files = Files.list(Path.of(folder))) {
        for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).sorted().toList()) {
          jars.add(jar.toUri().toURL());
        }
      }
    }
    return jars.toArray(URL[]::new);
  }

  private static KindredException missing() {
    return new KindredException(
        "Training needs the trainer, which is not installed. Unpack kindred-trainer-VERSION.tar.gz"
            + " where you unpacked Kindred, and run bin/kindred. `mvn package -Ptrainer` builds that"
            + " archive, and in a checkout `./kindred train` builds what it needs");
  }
}
