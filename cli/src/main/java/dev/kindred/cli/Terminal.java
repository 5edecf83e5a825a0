package dev.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;

/// Where a command reads and writes. Results go to `out`, and all else to `err`.
///
/// @param interactive whether a person watches `err`, so that progress can be redrawn in place
record Terminal(InputStream in, OutputStream out, PrintStream err, boolean interactive) {
  void print(String text) {
    try {
      out.write(text.getBytes(UTF_8));
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
