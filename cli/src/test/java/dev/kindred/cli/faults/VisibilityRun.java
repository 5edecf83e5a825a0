package dev.kindred.cli.faults;

import dev.kindred.cli.faults.Connection.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/// What [VisibilityTest] runs in its sandbox: one stream of commits, sent on a fixed schedule.
///
/// The commits are dealt to *lanes*, each with a connection and a counter. A commit moves its
/// lane's counter on, and adds a triple that stays, so that the writer compacts as it would in use.
/// A reader on each node polls all the counters. A commit counts as seen when the first reply that
/// shows it has arrived, so the times include that query and the wait for it.
final class VisibilityRun {
  private static final int LANES = 64;
  private static final long POLL_NANOS = 10_000_000;
  private static final long PATIENCE_NANOS = 30_000_000_000L;
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private final int rate = Integer.getInteger("kindred.rate", 500);
  private final int seconds = Integer.getInteger("kindred.visibility");
  private final Processes processes;
  private final String counter;
  private final long[] sent = new long[rate * seconds];
  private final long[] acknowledged = new long[sent.length];
  private final Map<Host, long[]> seen = new EnumMap<>(Host.class);
  private final long start = System.nanoTime() + 200_000_000;
  private final long end = start + seconds * 1_000_000_000L;
  private volatile boolean allSent;

  private VisibilityRun(Processes processes, String name) {
    this.processes = processes;
    this.counter = "<urn:" + name + ">";
  }

  public static void main(String[] arguments) {
    Sandbox.inside(
        () -> {
          Processes processes =
              new Processes(Path.of(arguments[0]), new Network.Loopback(), launcherOptions());
          processes.begin(Bank.turtle());
          List<Host> writer = List.of(Host.WRITER);
          new VisibilityRun(processes, "a").measure("Warm-up, to the writer", writer);
          new VisibilityRun(processes, "b").measure("To the writer", writer);
          new VisibilityRun(processes, "c").measure("Warm-up, through the nodes", Host.NODES);
          new VisibilityRun(processes, "d").measure("Through the nodes", Host.NODES);
          return true;
        });
  }

  /// Those that `kindred` gives a server, but for its cache of classes.
  private static List<String> launcherOptions() throws IOException {
    List<String> options =
        new ArrayList<>(
            List.of(
                "-XX:MaxRAMPercentage=50", "-XX:+UseParallelGC", "-XX:-DontCompileHugeMethods"));
    Path hugePages = Path.of("/sys/kernel/mm/transparent_hugepage/enabled");
    if (Files.exists(hugePages) && Files.readString(hugePages).contains("[madvise]")) {
      options.add("-XX:+UseTransparentHugePages");
    }
    return options;
  }

  private void measure(String title, List<Host> targets)
      throws IOException, InterruptedException, ExecutionException {
    int compactions = processes.compactions();
    try (ExecutorService threads = Executors.newCachedThreadPool()) {
      Map<Host, Future<long[]>> readers = new EnumMap<>(Host.class);
      Host.NODES.forEach(node -> readers.put(node, threads.submit(() -> poll(node))));
      List<Future<?>> lanes = new ArrayList<>();
      IntStream.range(0, LANES)
          .forEach(
              lane ->
                  lanes.add(threads.submit(() -> send(lane, targets.get(lane % targets.size())))));
      try {
        for (Future<?> lane : lanes) {
          lane.get();
        }
      } finally {
        allSent = true;
      }
      for (Host node : Host.NODES) {
        seen.put(node, readers.get(node).get());
      }
    }
    int[] commits = commits().toArray();
    System.out.printf(
        "%s: %d commits, %.0f a second of %d wanted, with %d compactions%n",
        title,
        commits.length,
        commits.length * 1e9 / (Arrays.stream(acknowledged).max().orElseThrow() - start),
        rate,
        processes.compactions() - compactions);
    System.out.printf("  %-36s %8s %8s %8s%n", "ms", "median", "99th", "longest");
    print("sent behind schedule", commit -> sent[commit] - due(commit));
    print("from sending to acknowledgement", commit -> acknowledged[commit] - sent[commit]);
    for (Host node : Host.NODES) {
      print("from sending to sight on " + node, commit -> seen.get(node)[commit] - sent[commit]);
    }
    print(
        "from sending to sight on all",
        commit ->
            seen.values().stream().mapToLong(times -> times[commit]).max().orElseThrow()
                - sent[commit]);
  }

  /// A lane that has fallen behind sends without a pause, and leaves what is unsent at the end.
  private void send(int lane, Host target) {
    try (Connection connection = processes.connection(target, TIMEOUT)) {
      for (int commit = lane; commit < sent.length && System.nanoTime() < end; commit += LANES) {
        String update =
            """
            DELETE DATA { <urn:lane%1$d> %2$s %3$d } ;
            INSERT DATA { <urn:lane%1$d> %2$s %4$d . <urn:commit%5$d> <urn:lane> <urn:lane%1$d> }
            """
                .formatted(lane, counter, commit - LANES, commit, due(commit));
        waitUntil(due(commit));
        sent[commit] = System.nanoTime();
        Reply reply = connection.update(update);
        if (!reply.isSuccess()) {
          throw new IllegalStateException(target + " answers a commit with " + reply);
        }
        acknowledged[commit] = System.nanoTime();
      }
    }
  }

  /// When the node first showed each commit.
  private long[] poll(Host node) {
    long[] times = new long[sent.length];
    try (Connection connection = processes.connection(node, TIMEOUT)) {
      while (!allSent || commits().anyMatch(commit -> times[commit] == 0)) {
        long next = System.nanoTime() + POLL_NANOS;
        Reply reply = connection.query("", "SELECT ?commit { ?lane " + counter + " ?commit }");
        long now = System.nanoTime();
        if (!reply.isSuccess() || now > end + PATIENCE_NANOS) {
          throw new IllegalStateException(node + " does not show the commits: " + reply);
        }
        for (String row : reply.rows()) {
          for (int at = Integer.parseInt(row); at >= 0 && times[at] == 0; at -= LANES) {
            times[at] = now;
          }
        }
        waitUntil(next);
      }
    }
    return times;
  }

  private void print(String what, IntToLongFunction nanos) {
    long[] sorted = commits().mapToLong(nanos).sorted().toArray();
    System.out.printf(
        "  %-36s %8.1f %8.1f %8.1f%n",
        what,
        sorted[sorted.length / 2] / 1e6,
        sorted[(int) (sorted.length * 0.99)] / 1e6,
        sorted[sorted.length - 1] / 1e6);
  }

  private IntStream commits() {
    return IntStream.range(0, sent.length).filter(commit -> acknowledged[commit] != 0);
  }

  private long due(int commit) {
    return start + commit * 1_000_000_000L / rate;
  }

  private static void waitUntil(long time) {
    for (long left = time - System.nanoTime(); left > 0; left = time - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
  }
}
