package dev.kindred.rpc;

import dev.kindred.rpc.replica.Edition;
import dev.kindred.rpc.wire.Chores;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.rpc.writer.Shipper;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Graph;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/// Starts a writer's editions, and first publishes the store's generation if the cluster lacks it.
final class Republisher {
  /// Partitions that are missing for so long are not just on their way.
  private static final long LOST_NANOS = 10_000_000_000L;

  private final Shipper shipper;
  private final NodeFinder finder;
  private final Function<String, Publisher.Target> targets;
  private final Chores chores;
  private final Consumer<String> messages;

  /// The last of the store's generations that the cluster was given.
  private volatile Optional<Copy> copy = Optional.empty();

  private volatile Optional<String> failure = Optional.empty();
  private long wholeAt = System.nanoTime();
  private int failures;

  private record Copy(long stamp, long generation) {}

  Republisher(
      Shipper shipper,
      NodeFinder finder,
      Function<String, Publisher.Target> targets,
      Chores chores,
      Consumer<String> messages) {
    this.shipper = shipper;
    this.finder = finder;
    this.targets = targets;
    this.chores = chores;
    this.messages = messages;
  }

  /// Notes the edition that the cluster had when the writer took charge.
  void inherit(Edition edition) {
    if (edition.store().equals(finder.identity()) && copy.isEmpty()) {
      copy = Optional.of(new Copy(edition.stamp(), edition.generation()));
    }
  }

  /// Why commits wait in vain for an edition.
  Optional<String> trouble() {
    return shipper.isRunning() ? Optional.empty() : failure;
  }

  /// Notes that the cluster cannot be seen, so that nothing is concluded about its partitions.
  void rest() {
    wholeAt = System.nanoTime();
  }

  void pass() throws IOException {
    boolean lost = isLost();
    Snapshot snapshot = shipper.draft(lost).orElse(null);
    if (snapshot == null) {
      return;
    }
    boolean taken = false;
    try {
      Copy held = copy.orElse(null);
      if (lost || held == null || held.stamp() != Shipper.stampOf(snapshot)) {
        held = publish(snapshot);
        copy = Optional.of(held);
        rest();
      }
      taken = shipper.begin(held.generation(), finder.identity());
      failure = Optional.empty();
    } catch (IOException | RuntimeException e) {
      failures++;
      failure = Optional.of("The store's generation cannot be published: " + Chores.describe(e));
      boolean _ = chores.pause(1000);
      throw new UnavailableException(failure.get(), e);
    } finally {
      if (!taken) {
        shipper.discard();
        snapshot.close();
      }
    }
  }

  /// Whether the nodes have lost some of the generation, with their disks or with too few backups.
  private boolean isLost() {
    Report report = finder.report();
    boolean whole =
        report.missing().isEmpty()
            && copy.map(held -> held.generation() == report.generation()).orElse(true);
    // The writer may reach a majority before the sides of a split have found each other.
    if (whole || report.members().size() <= report.absent().size()) {
      rest();
    }
    return System.nanoTime() - wholeAt > LOST_NANOS;
  }

  private Copy publish(Snapshot snapshot) throws IOException {
    Report report = finder.report();
    List<String> urls = finder.targets();
    if (urls.isEmpty()) {
      throw new UnavailableException("no node serves HTTP");
    }
    boolean isFirst = report.partitions() == 0;
    try (Publisher.Target target = targets.apply(urls.get(failures % urls.size()))) {
      Graph graph = Shipper.generationOf(snapshot);
      long generation =
          Publisher.publish(
                  graph,
                  isFirst ? Publisher.DEFAULT_PARTITIONS : report.partitions(),
                  isFirst ? Publisher.DEFAULT_BACKUPS : report.backups(),
                  target,
                  _ -> {
                    if (chores.isClosing()) {
                      throw new UnavailableException("the writer is stopping");
                    }
                  })
              .generation();
      failures = 0;
      messages.accept(
          "Published generation %d, of %,d triples".formatted(generation, graph.quadCount()));
      return new Copy(Shipper.stampOf(snapshot), generation);
    }
  }
}
