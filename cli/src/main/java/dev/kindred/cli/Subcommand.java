package dev.kindred.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine;

/// What every subcommand is given.
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class Subcommand implements Callable<Integer> {

  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  abstract void run(Terminal terminal) throws IOException;

  @Override
  public final Integer call() throws IOException {
    run(root().<Main>getCommand().terminal);
    return CommandLine.ExitCode.OK;
  }

  final CommandLine root() {
    return spec.root().commandLine();
  }

  /// Ends the command as wrongly used, unless a condition holds.
  final void require(boolean condition, String message) {
    if (!condition) {
      throw new CommandLine.ParameterException(spec.commandLine(), message);
    }
  }
}
