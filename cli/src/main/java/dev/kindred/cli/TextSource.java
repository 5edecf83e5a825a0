package dev.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.cypher.JsonParameters;
import dev.kindred.formats.text.Fault;
import dev.kindred.formats.text.StrictText;
import dev.kindred.formats.text.TextFile;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/// A store, and a query or an update given as an argument or in a file.
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TextSource {
  @Parameters(
      index = "0",
      paramLabel = "STORE",
      description = "The store's folder. To read, an RDF file will do.")
  Path store;

  @Parameters(index = "1", arity = "0..1", paramLabel = "TEXT", description = "The text to run.")
  private @Nullable String text;

  @Option(
      names = "--file",
      paramLabel = "F",
      description = "Read the text from a file, or from standard input for '-'.")
  private @Nullable Path file;

  @Option(
      names = "--lang",
      paramLabel = "LANGUAGE",
      description =
          "sparql, cypher or gremlin (by a file's ending .cypher, .cql or .gremlin, else sparql).")
  private @Nullable Language language;

  @Option(
      names = "--parameters",
      paramLabel = "JSON",
      description = "The parameters of Cypher or Gremlin, as one JSON object.")
  private @Nullable String parameters;

  enum Language {
    SPARQL,
    CYPHER,
    GREMLIN
  }

  Language language() {
    if (language != null) {
      return language;
    }
    return endsIn("cypher|cql")
        ? Language.CYPHER
        : endsIn("gremlin") ? Language.GREMLIN : Language.SPARQL;
  }

  boolean isSparql() {
    return language() == Language.SPARQL;
  }

  private boolean endsIn(String endings) {
    return String.valueOf(file).matches("(?is).*\\.(" + endings + ")(\\.(gz|bz2|xz|zst))?");
  }

  /// What messages call the text.
  String name() {
    return file == null ? "the text" : name(file);
  }

  private static String name(Path file) {
    return file.toString().equals("-") ? "the input" : file.toString();
  }

  Map<String, @Nullable Object> parameters() {
    return JsonParameters.parse(Objects.requireNonNullElse(parameters, "{}"), "--parameters");
  }

  String read(Subcommand command, Terminal terminal) {
    command.require((text == null) != (file == null), "Give either the text or --file");
    command.require(
        parameters == null || !isSparql(), "--parameters is for --lang cypher or gremlin");
    return file == null ? Objects.requireNonNull(text) : read(file, terminal);
  }

  /// The text of a file, or of standard input for `-`.
  static String read(Path file, Terminal terminal) {
    try (InputStream raw =
            file.toString().equals("-") ? terminal.in() : Files.newInputStream(file);
        Reader reader = new StrictText(TextFile.open(raw, UTF_8), 1 << 16, (_, _, _) -> {})) {
      StringWriter whole = new StringWriter();
      reader.transferTo(whole);
      return whole.toString();
    } catch (Fault | IOException | UncheckedIOException e) {
      throw TextFile.failure(name(file), e);
    }
  }

  /// Text in UTF-8, or in UTF-16 if a byte-order mark says so.
  static String decode(byte[] bytes, Path file) {
    boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE && (bytes[0] ^ bytes[1]) == 1;
    try {
      String decoded =
          (wide ? StandardCharsets.UTF_16 : UTF_8)
              .newDecoder()
              .decode(ByteBuffer.wrap(bytes))
              .toString();
      return decoded.startsWith("\uFEFF") ? decoded.substring(1) : decoded;
    } catch (CharacterCodingException e) {
      throw new KindredException(file + " is not UTF-8", e);
    }
  }
}
