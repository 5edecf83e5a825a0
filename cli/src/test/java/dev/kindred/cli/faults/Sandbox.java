package dev.kindred.cli.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/// Runs a class of the tests in a JVM with namespaces of its own for the network, mounts and
/// processes. It has no way out to any other network. As it is the first process there, the kernel
/// ends all that it started when it ends, and the namespaces go with them. So nothing is left
/// behind, however the test ends.
final class Sandbox {
  /// The options for a JVM that shares few cores with others, and is not timed.
  static final List<String> LIGHT =
      List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx1g");

  private static final List<String> UNSHARE =
      List.of("unshare", "--net", "--pid", "--mount-proc", "--kill-child");

  private Sandbox() {}

  /// Runs a main class, whose argument is a new folder. That is kept if the run fails. Without the
  /// tools or the right to make namespaces the test is skipped, unless all tests are required.
  static void run(Class<?> main, List<String> options, Duration limit)
      throws IOException, InterruptedException {
    Optional<String> obstacle = obstacle();
    assumeTrue(
        obstacle.isEmpty() || Boolean.getBoolean("kindred.shared.required"),
        () -> "Network namespaces need root, unshare, iproute2 and nftables: " + obstacle.get());
    assertThat(obstacle).as("What prevents making network namespaces").isEmpty();

    Path folder =
        Files.createTempDirectory(
            Files.createDirectories(Path.of("target").toAbsolutePath()), main.getSimpleName());
    List<String> command = new ArrayList<>(UNSHARE);
    command.addAll(java(options));
    System.getProperties().stringPropertyNames().stream()
        .filter(name -> name.startsWith("kindred."))
        .forEach(name -> command.add("-D" + name + "=" + System.getProperty(name)));
    command.addAll(List.of(main.getName(), folder.toString()));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    Process process = builder.start();
    Thread echo = Thread.ofPlatform().daemon().start(() -> echo(process));
    boolean passed;
    try {
      passed = process.waitFor(limit.toSeconds(), TimeUnit.SECONDS) && process.exitValue() == 0;
    } finally {
      process.toHandle().destroyForcibly();
    }
    echo.join(10_000);
    assertThat(passed)
        .withFailMessage("The run failed: see its output, and the logs in %s", folder)
        .isTrue();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  /// The body of such a main class, which says whether it passed.
  static void inside(Callable<Boolean> body) {
    if (ProcessHandle.current().pid() != 1) {
      throw new IllegalStateException("This changes the network, and runs only in a sandbox");
    }
    Thread.ofPlatform().daemon().start(Sandbox::endWithTheTest);
    boolean passed = false;
    try {
      execute("ip", "link", "set", "lo", "up");
      passed = body.call();
    } catch (Exception e) {
      System.out.println("The run stopped: " + e);
      Stream.of(e.getStackTrace()).forEach(frame -> System.out.println("  at " + frame));
    } finally {
      System.out.flush();
      Runtime.getRuntime().halt(passed ? 0 : 1);
    }
  }

  /// The start of a command that runs a JVM, which finds its classes through `CLASSPATH`.
  static List<String> java(List<String> options) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:-UsePerfData");
    command.addAll(options);
    return command;
  }

  /// Runs a short command, and throws its output if it fails.
  static void execute(String... command) throws IOException, InterruptedException {
    command[0] = program(command[0]);
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(String.join(" ", command) + " failed: " + output.strip());
    }
  }

  static String program(String name) {
    File administrative = new File("/usr/sbin", name);
    return administrative.canExecute() ? administrative.toString() : name;
  }

  private static Optional<String> obstacle() throws InterruptedException {
    List<String> command = new ArrayList<>(UNSHARE);
    command.addAll(
        List.of(
            "sh",
            "-c",
            "%s link add name hub type bridge && %s add table bridge cuts"
                .formatted(program("ip"), program("nft"))));
    try {
      execute(command.toArray(String[]::new));
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of(e.getMessage());
    }
  }

  private static void echo(Process process) {
    try (BufferedReader output = process.inputReader(UTF_8)) {
      output.lines().forEach(System.out::println);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /// The standard input is a pipe from the test's JVM, and closes even if that is killed.
  private static void endWithTheTest() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException _) {
      // That says the same.
    }
    Runtime.getRuntime().halt(1);
  }
}
