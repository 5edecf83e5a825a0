package dev.kindred.formats.text;

import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;

/// Reads text that is not RDF as RDF files are read: compressed or not, in UTF-8 or with a
/// byte-order mark, and never by guessing at a character.
public final class TextFile {
  private static final int BUFFER_CHARACTERS = 1 << 16;

  private TextFile() {}

  /// Passes a file's text to `reader`, and throws a [KindredException] where it is not text.
  public static void read(Path file, Consumer<Reader> reader) {
    try (InputStream raw = Files.newInputStream(file);
        InputStream text = Decoding.toUtf8(Decoding.decompress(raw))) {
      StrictText strict = new StrictText(text, BUFFER_CHARACTERS, (_, _, _) -> {});
      try {
        reader.accept(strict);
      } finally {
        strict.repeatFault();
      }
    } catch (Fault fault) {
      throw new KindredException(fault.describe(file.toString()), fault);
    } catch (NoSuchFileException e) {
      throw new KindredException(file + ": there is no such file", e);
    } catch (IOException | UncheckedIOException e) {
      throw new KindredException("Cannot read " + file + ": " + e.getMessage(), e);
    }
  }
}
