package dev.kindred.formats.text;

import dev.kindred.store.KindredException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;

/// Reads text that is not RDF as RDF files are read: compressed or not, in UTF-8 or with a
/// byte-order mark, and never by guessing at a character. It may also be a ZIP archive's only file.
public final class TextFile {
  private static final int BUFFER_CHARACTERS = 1 << 16;

  private TextFile() {}

  /// Passes a file's text to `reader`, and throws a [KindredException] where it is not text.
  public static void read(Path file, Consumer<Reader> reader) {
    try (InputStream raw = Files.newInputStream(file);
        InputStream text = open(raw, StandardCharsets.UTF_8)) {
      StrictText strict = new StrictText(text, BUFFER_CHARACTERS, (_, _, _) -> {});
      try {
        reader.accept(strict);
      } finally {
        strict.repeatFault();
      }
    } catch (Fault | IOException | UncheckedIOException e) {
      throw failure(file.toString(), e);
    }
  }

  /// The text in some bytes, as UTF-8 that is not yet checked. A byte-order mark overrides
  /// `encoding`. Opening and reading may throw a [Fault].
  public static InputStream open(InputStream raw, Charset encoding) throws IOException {
    InputStream input = new BufferedInputStream(raw);
    return Decoding.toUtf8(
        Decoding.isZip(input) ? new OnlyEntry(input) : Decoding.decompress(input), encoding);
  }

  /// Words what went wrong in reading a file.
  public static KindredException failure(String file, Exception thrown) {
    Exception cause = thrown instanceof UncheckedIOException wrapper ? wrapper.getCause() : thrown;
    return new KindredException(
        switch (cause) {
          case Fault fault -> fault.describe(file);
          case NoSuchFileException _ -> file + ": there is no such file";
          case AccessDeniedException _ -> file + ": permission denied";
          case EOFException _ -> file + ": the archive is cut short";
          case CharacterCodingException _ -> file + ": some bytes are not text in its encoding";
          case null, default -> "Cannot read " + file + ": " + thrown.getMessage();
        },
        thrown);
  }
}
