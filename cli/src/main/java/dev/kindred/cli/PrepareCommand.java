package dev.kindred.cli;

import dev.kindred.store.KindredException;
import picocli.CommandLine.Command;

/// Reports on the caches that the launcher has just made, since only it can start Java to make
/// them.
@Command(
    name = "prepare",
    description =
        "Make the caches with which commands and servers start quickly. Run it after installing.",
    footer = "%nExample: kindred prepare")
final class PrepareCommand extends Subcommand {
  @Override
  void run(Terminal terminal) {
    String caches = System.getProperty("kindred.caches");
    if (caches == null) {
      throw new KindredException(
          "The caches could not be made. That needs the `kindred` script, no AOT or sharing flag in"
              + " JAVA_OPTS, and room to write beside kindred.jar or in ~/.cache");
    }
    terminal.err().println("The caches are ready, in " + caches);
  }
}
