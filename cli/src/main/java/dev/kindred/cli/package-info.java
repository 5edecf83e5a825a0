/// The `kindred` command, with one class for each subcommand.
@NullMarked
package dev.kindred.cli;

import org.jspecify.annotations.NullMarked;
