package dev.kindred.cli.faults;

import com.google.gson.JsonParser;
import dev.kindred.cli.faults.Connection.Reply;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Stream;

/// What [ClusterFaultTest] runs in its sandbox.
final class FaultRun {
  static final int MINUTES = Integer.getInteger("kindred.faults.minutes", 0);

  private static final List<Fault> BRIEF =
      List.of(Fault.KILL_NODE, Fault.LONG_PAUSE_NODE, Fault.KILL_WRITER, Fault.ISOLATE_NODE);
  private static final long RECOVERY_MILLIS = 30_000;
  private static final Duration CLIENT_TIMEOUT = Duration.ofSeconds(10);
  private static final long WRITE_EVERY_MILLIS = 250;
  private static final long READ_EVERY_MILLIS = 125;

  private final long seed = Long.getLong("kindred.seed", 1);
  private final Random random = new Random(seed);
  private final History history = new History();
  private final Network.Bridged network = new Network.Bridged();
  private final Path folder;
  private final Processes processes;
  private final List<Client> probes = new ArrayList<>();
  private final List<History.Outage> outages = new ArrayList<>();
  private final Map<Fault, List<Long>> recoveries = new EnumMap<>(Fault.class);
  private final Set<Long> generations = new HashSet<>();
  private final List<String> failures = new ArrayList<>();
  private volatile boolean finished;

  private FaultRun(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    this.processes = new Processes(folder, network, Sandbox.LIGHT);
  }

  public static void main(String[] arguments) {
    Sandbox.inside(() -> new FaultRun(Path.of(arguments[0])).run());
  }

  private boolean run() throws IOException, InterruptedException, ExecutionException {
    List<Fault> kinds = kinds();
    System.out.println("Seed " + seed + ", in " + folder);
    processes.begin(Bank.turtle());
    for (Host node : Host.NODES) {
      probes.add(client("probe", node));
    }
    var _ = recover();
    say("the cluster has started");

    List<Future<?>> clients = new ArrayList<>();
    try (ExecutorService threads = Executors.newCachedThreadPool()) {
      for (Host host : Host.ALL) {
        clients.add(repeat(threads, client("writing", host)::write, WRITE_EVERY_MILLIS));
        clients.add(repeat(threads, client("reading", host)::read, READ_EVERY_MILLIS));
      }
      try {
        inflictAll(kinds);
      } catch (IOException e) {
        say(e.getMessage());
        failures.add(e.getMessage());
        processes.dumpThreads();
      } finally {
        finished = true;
      }
    }
    for (Future<?> client : clients) {
      client.get();
    }
    history.save(folder.resolve("history.txt"));
    summarise();
    check();
    failures.forEach(failure -> System.out.println("FAILED: " + failure));
    return failures.isEmpty();
  }

  private static List<Fault> kinds() {
    String named = System.getProperty("kindred.faults.kinds");
    if (named == null) {
      return MINUTES == 0 ? BRIEF : List.of(Fault.values());
    }
    return Stream.of(named.toUpperCase(Locale.ROOT).split(",", -1)).map(Fault::valueOf).toList();
  }

  /// A brief run has each kind once, at its shortest. A long one has rounds of all in random order.
  private void inflictAll(List<Fault> kinds) throws IOException, InterruptedException {
    if (MINUTES == 0) {
      for (Fault fault : kinds) {
        Thread.sleep(2000);
        inflict(fault, fault.shortestMillis());
      }
    }
    long end = history.now() + MINUTES * 60_000L;
    List<Fault> round = new ArrayList<>();
    while (history.now() < end) {
      if (round.isEmpty()) {
        round.addAll(kinds);
        Collections.shuffle(round, random);
      }
      Thread.sleep(random.nextInt(2000, 10_000));
      Fault fault = round.removeLast();
      inflict(fault, fault.millis(random));
    }
    Thread.sleep(2000);
    processes.checkAlive();
  }

  private void inflict(Fault fault, int millis) throws IOException, InterruptedException {
    processes.checkAlive();
    long start = history.now();
    Fault.Struck struck = fault.strike(processes, network, random);
    say("%s of %s, struck at %.3f s".formatted(fault, struck.victims(), start / 1e3));
    long from = history.now();
    Thread.sleep(millis);
    long until = history.now();
    outages.add(new History.Outage(fault, from, until));
    struck.ending().run();
    say("  it has ended");
    long taken = recover() - until;
    recoveries.computeIfAbsent(fault, _ -> new ArrayList<>()).add(taken);
    say("  all nodes serve after %.1f s".formatted(taken / 1e3));
    if (taken > RECOVERY_MILLIS) {
      failures.add("Recovery from %s at %.3f s took %d ms".formatted(fault, start / 1e3, taken));
    }
  }

  /// Waits until the nodes are in full service one straight after another, and says when that was.
  /// It waits for longer than is allowed, to tell a slow recovery from none.
  private long recover() throws IOException, InterruptedException {
    long deadline = history.now() + 2 * RECOVERY_MILLIS;
    while (true) {
      Optional<String> trouble = Optional.empty();
      for (Client probe : probes) {
        trouble = trouble.or(probe::trouble);
      }
      long now = history.now();
      if (trouble.isEmpty()) {
        Reply report = report(Host.NODE1);
        if (report.isSuccess()) {
          generations.add(
              JsonParser.parseString(report.body())
                  .getAsJsonObject()
                  .get("generation")
                  .getAsLong());
        }
        return now;
      }
      processes.checkAlive();
      if (now > deadline) {
        Host.NODES.forEach(node -> System.out.println(node + ": " + report(node).body().strip()));
        throw new IOException("The cluster has not recovered. " + trouble.get());
      }
      Thread.sleep(200);
    }
  }

  private Reply report(Host node) {
    try (Connection connection = processes.connection(node, CLIENT_TIMEOUT)) {
      return connection.get("/cluster");
    }
  }

  private Client client(String role, Host host) {
    String name = role + "-" + (host.ordinal() + 1);
    return new Client(
        name, host, processes.connection(host, CLIENT_TIMEOUT), history, random.nextLong());
  }

  /// A call that was held up is followed by the next at once, as a host wakes from a pause.
  private Future<?> repeat(ExecutorService threads, Supplier<Reply> call, long period) {
    return threads.submit(
        () -> {
          while (!finished) {
            long next = history.now() + period;
            var _ = call.get();
            Thread.sleep(Math.max(0, next - history.now()));
          }
          return null;
        });
  }

  private void check() throws IOException {
    Map<Host, List<Long>> ledgers = new EnumMap<>(Host.class);
    for (Host host : Host.ALL) {
      try (Connection connection = processes.connection(host, Duration.ofSeconds(30))) {
        Reply reply = connection.query("", Bank.LEDGER);
        if (reply.isSuccess()) {
          ledgers.put(host, Bank.ledger(reply.rows()));
        } else {
          failures.add(host + " does not give its ledger: " + reply);
        }
      }
    }
    if (ledgers.containsKey(Host.WRITER)) {
      // That is a tenth of what a client writes without faults.
      int least = Math.max(15, 24 * MINUTES);
      Checker.check(history.calls(), outages, ledgers, least)
          .forEach(
              (rule, cases) ->
                  failures.add(
                      "%s, %d times:\n  %s"
                          .formatted(
                              rule,
                              cases.size(),
                              String.join("\n  ", cases.subList(0, Math.min(5, cases.size()))))));
    }
    if (MINUTES >= 10 && (processes.compactions() < 3 || generations.size() < 4)) {
      failures.add("The writer has not compacted and published three times");
    }
  }

  private void summarise() throws IOException {
    System.out.printf("%-28s %6s %10s %10s%n", "Recovery from", "times", "median s", "longest s");
    recoveries.forEach(
        (fault, times) -> {
          List<Long> sorted = times.stream().sorted().toList();
          System.out.printf(
              "%-28s %6d %10.1f %10.1f%n",
              fault, sorted.size(), sorted.get(sorted.size() / 2) / 1e3, sorted.getLast() / 1e3);
        });
    Map<String, Map<String, Integer>> counts = new TreeMap<>();
    for (History.Call call : history.calls()) {
      String outcome =
          switch (call.reply().status()) {
            case Connection.UNSENT -> "no connection";
            case Connection.BROKEN -> "no reply";
            default -> "status " + call.reply().status();
          };
      counts
          .computeIfAbsent(
              call.getClass().getSimpleName() + "s on " + call.host(), _ -> new TreeMap<>())
          .merge(outcome, 1, Integer::sum);
    }
    counts.forEach((calls, outcomes) -> System.out.println(calls + ": " + outcomes));
    System.out.printf(
        "Compactions: %d. Generations seen on the nodes: %d.%n",
        processes.compactions(), generations.size());
  }

  private void say(String text) throws IOException {
    String line =
        "%s %9.3f s  %s"
            .formatted(
                LocalTime.now(ZoneOffset.UTC).truncatedTo(ChronoUnit.MILLIS),
                history.now() / 1e3,
                text);
    System.out.println(line);
    processes.note(line);
  }
}
