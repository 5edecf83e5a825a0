package dev.kindred.cli.faults;

import dev.kindred.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// Three nodes and a writer, each a JVM that is run as a user would run it.
final class Processes {
  private static final Duration START = Duration.ofMinutes(2);

  /// What the jar's manifest and the launcher give every command.
  private static final List<String> NEEDED =
      List.of(
          "--add-opens=java.base/java.lang=ALL-UNNAMED",
          "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
          "--add-opens=java.base/java.nio=ALL-UNNAMED",
          "--add-opens=java.base/java.util=ALL-UNNAMED",
          "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED",
          "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED",
          "--enable-native-access=ALL-UNNAMED",
          "--sun-misc-unsafe-memory-access=allow",
          "-Xss16m");

  private final Path folder;
  private final Network network;
  private final List<String> options;
  private final String secret = UUID.randomUUID().toString();
  private final Map<Host, Process> running = new EnumMap<>(Host.class);

  Processes(Path folder, Network network, List<String> options) throws IOException {
    this.folder = folder;
    this.network = network;
    this.options = Stream.concat(NEEDED.stream(), options.stream()).toList();
    Files.writeString(folder.resolve("secret"), secret);
  }

  Connection connection(Host host, Duration timeout) {
    return new Connection(network.address(host), host.port(), secret, timeout);
  }

  /// Starts the cluster on some Turtle, and waits until every host serves it.
  void begin(String turtle) throws IOException, InterruptedException {
    for (Host node : Host.NODES) {
      start(node, Host.NODES);
    }
    Path data = Files.writeString(folder.resolve("base.ttl"), turtle);
    if (launch(Host.WRITER, List.of("load", home(Host.WRITER).toString(), data.toString()))
            .waitFor()
        != 0) {
      throw new IOException("The load failed");
    }
    for (Host node : Host.NODES) {
      await(node, "/cluster", "(?s)(.*?\"answers\":true){3}.*");
    }
    start(Host.WRITER, Host.NODES);
    for (Host host : Host.ALL) {
      await(host, "/sparql?query=ASK%7B?s%20?p%20?o%7D", "(?s).*true.*");
    }
  }

  /// Starts a host again. A node is told only of the first, so that one must remember the others.
  void restart(Host host) throws IOException {
    start(host, List.of(Host.NODE1));
  }

  void kill(List<Host> hosts) throws InterruptedException {
    hosts.forEach(host -> running.get(host).destroyForcibly());
    for (Host host : hosts) {
      running.remove(host).waitFor();
    }
  }

  void stop(Host host) throws IOException, InterruptedException {
    Process process = running.remove(host);
    process.destroy();
    if (!process.waitFor(30, TimeUnit.SECONDS)) {
      throw new IOException(host + " has not stopped 30 s after it was told to");
    }
  }

  void signal(Host host, String signal) throws IOException, InterruptedException {
    Sandbox.execute("sh", "-c", "kill -" + signal + " " + running.get(host).pid());
  }

  void checkAlive() throws IOException {
    for (Map.Entry<Host, Process> each : running.entrySet()) {
      if (!each.getValue().isAlive()) {
        throw new IOException(
            each.getKey() + " has ended by itself, with status " + each.getValue().exitValue());
      }
    }
  }

  /// Has each JVM print its threads to its log.
  void dumpThreads() throws IOException, InterruptedException {
    for (Host host : running.keySet()) {
      if (running.get(host).isAlive()) {
        signal(host, "QUIT");
      }
    }
    Thread.sleep(2000);
  }

  /// Puts a line into every log, so that what a host says can be placed among the faults.
  void note(String line) throws IOException {
    for (Host host : Host.ALL) {
      Files.writeString(log(host), "### " + line + "\n", StandardOpenOption.APPEND);
    }
  }

  /// How often the writer has compacted: its store's files are named by their generation, from 1.
  int compactions() throws IOException {
    try (Stream<Path> files = Files.list(home(Host.WRITER))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.matches("\\d+\\.log"))
          .mapToInt(name -> Integer.parseInt(name.replace(".log", "")) - 1)
          .max()
          .orElseThrow();
    }
  }

  private void start(Host host, List<Host> join) throws IOException {
    List<String> arguments = new ArrayList<>();
    if (host == Host.WRITER) {
      arguments.addAll(List.of("serve", home(host).toString(), "--warm-up=0"));
      arguments.add("--publish-to=http://" + network.address(Host.NODE1) + ":" + Host.NODE1.port());
    } else {
      arguments.addAll(
          List.of("node", "--dir=" + home(host), "--cluster-port=" + host.clusterPort()));
      arguments.add(
          join.stream()
              .map(other -> network.address(other) + ":" + other.clusterPort())
              .collect(Collectors.joining(",", "--join=", "")));
    }
    arguments.addAll(
        List.of(
            "--host=" + network.address(host),
            "--port=" + host.port(),
            "--token-file=" + folder.resolve("secret")));
    running.put(host, launch(host, arguments));
  }

  private Process launch(Host host, List<String> arguments) throws IOException {
    List<String> command = new ArrayList<>(network.prefix(host));
    command.addAll(Sandbox.java(options));
    command.add(Main.class.getName());
    command.addAll(arguments);
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.appendTo(log(host).toFile()))
        .start();
  }

  private void await(Host host, String path, String wanted)
      throws IOException, InterruptedException {
    Instant deadline = Instant.now().plus(START);
    try (Connection connection = connection(host, Duration.ofSeconds(10))) {
      while (true) {
        Connection.Reply reply = connection.get(path);
        if (reply.status() == 200 && reply.body().matches(wanted)) {
          return;
        }
        checkAlive();
        if (Instant.now().isAfter(deadline)) {
          throw new IOException(host + " has not started. " + path + " gives " + reply);
        }
        Thread.sleep(200);
      }
    }
  }

  private Path home(Host host) {
    return folder.resolve(host.name());
  }

  private Path log(Host host) {
    return folder.resolve(host + ".log");
  }
}
