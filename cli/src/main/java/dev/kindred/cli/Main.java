package dev.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.KindredException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/// The `kindred` command. It exits with 0 when done, 1 on bad input or failure, and 2 on wrong
/// usage.
@Command(
    name = "kindred",
    description = "A store for SPARQL, Cypher and Gremlin whose optimizer thinks in types.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    sortOptions = false,
    usageHelpWidth = 100)
public final class Main {
  /// Jena's parser recurses once for each triple pattern.
  private static final long STACK_BYTES = 256L << 20;

  private static final List<Class<? extends Subcommand>> COMMANDS =
      List.of(
          DemoCommand.class,
          LoadCommand.class,
          ImportCommand.class,
          QueryCommand.class,
          ExplainCommand.class,
          UpdateCommand.class,
          ServeCommand.class,
          StatsCommand.class,
          ProfileCommand.class,
          TrainCommand.class,
          DumpCommand.class,
          BackupCommand.class,
          CheckCommand.class,
          CompactCommand.class,
          TextCommand.class,
          NodeCommand.class,
          PublishCommand.class,
          GenerateCommand.class,
          BenchCommand.class,
          Neo4jCommand.class,
          PrepareCommand.class,
          CompletionCommand.class,
          RehearseCommand.class);

  final Terminal terminal;

  private Main(Terminal terminal) {
    this.terminal = terminal;
  }

  @SuppressWarnings("SystemConsoleNull") // Since Java 25 it is null again without a terminal.
  public static void main(String[] arguments) {
    PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    Terminal terminal =
        new Terminal(
            System.in, new FileOutputStream(FileDescriptor.out), err, System.console() != null);
    Thread.ofPlatform()
        .name("kindred")
        .stackSize(STACK_BYTES)
        .start(() -> System.exit(run(terminal, arguments)));
  }

  static int run(Terminal terminal, String... arguments) {
    CommandLine line = new CommandLine(new Main(terminal));
    commandsFor(arguments).forEach(line::addSubcommand);
    line.setExpandAtFiles(arguments.length > 0 && arguments[0].equals("import"))
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOut(new PrintWriter(terminal.out(), true, UTF_8))
        .setErr(new PrintWriter(terminal.err(), true, UTF_8))
        .setParameterExceptionHandler((mistake, _) -> misused(mistake, terminal))
        .setExecutionExceptionHandler((failure, _, _) -> failed(failure, terminal));
    try {
      return line.execute(arguments);
    } catch (Error e) {
      return failed(e, terminal);
    }
  }

  /// The one command that is named, if that is enough: reading all their options slows every start.
  private static List<Class<? extends Subcommand>> commandsFor(String[] arguments) {
    List<Class<? extends Subcommand>> named =
        COMMANDS.stream()
            .filter(
                command ->
                    arguments.length > 0
                        && command.getAnnotation(Command.class).name().equals(arguments[0]))
            .toList();
    return named.isEmpty() || named.contains(CompletionCommand.class) ? COMMANDS : named;
  }

  private static int misused(CommandLine.ParameterException mistake, Terminal terminal) {
    CommandLine command = mistake.getCommandLine();
    terminal.err().println("kindred: " + mistake.getMessage());
    if (command.getParent() == null) {
      command.usage(terminal.err());
    } else {
      terminal.err().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return CommandLine.ExitCode.USAGE;
  }

  private static int failed(Throwable thrown, Terminal terminal) {
    Throwable failure =
        thrown instanceof UncheckedIOException wrapper
            ? Objects.requireNonNull(wrapper.getCause())
            : thrown;
    if (failure instanceof IOException
        && String.valueOf(failure.getMessage()).contains("Broken pipe")) {
      // The reader, such as `head`, has all that it wants.
      return CommandLine.ExitCode.OK;
    }
    switch (failure) {
      case KindredException _ -> terminal.err().println("kindred: " + failure.getMessage());
      case NoSuchFileException _ ->
          terminal.err().println("kindred: " + failure.getMessage() + ": there is no such file");
      case AccessDeniedException _ ->
          terminal.err().println("kindred: " + failure.getMessage() + ": permission denied");
      case IOException _ -> terminal.err().println("kindred: " + failure.getMessage());
      case OutOfMemoryError _ ->
          terminal
              .err()
              .println("kindred: out of memory. Give it a larger heap, as in JAVA_OPTS=-Xmx8g");
      default -> failure.printStackTrace(terminal.err());
    }
    return CommandLine.ExitCode.SOFTWARE;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "kindred "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }
}
