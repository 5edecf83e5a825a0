package dev.kindred.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Write the script that completes commands and flags in bash and zsh.",
    footer = "%nExample: source <(kindred completion)")
final class CompletionCommand extends Subcommand {
  @Override
  void run(Terminal terminal) {
    terminal.print(AutoComplete.bash("kindred", root()));
  }
}
