package dev.kindred.cypher.update;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.formats.remote.Fetcher;
import dev.kindred.formats.text.Fault;
import dev.kindred.formats.text.StrictText;
import dev.kindred.formats.text.TextFile;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Opens the URLs of LOAD CSV, as far as the operator allows.
///
/// @param folder what `file:///` means, or null if no file may be read
/// @param maxFieldLength the most characters in a field
public record CsvFiles(@Nullable Path folder, Fetcher fetcher, int maxFieldLength) {
  private static final int BUFFER_CHARACTERS = 1 << 16;
  private static final Pattern FILE = Pattern.compile("(?is)file:(?://)?(/(?!/).*)");

  /// Passes the text at a URL to `reader`. Its failures name the URL, and never the folder.
  void read(String url, QueryControl control, Consumer<Reader> reader) {
    if (url.matches("(?is)https?://.*")) {
      fetch(url, control, reader);
      return;
    }
    try (InputStream raw = Files.newInputStream(locate(url))) {
      decode(url, raw, reader);
    } catch (NoSuchFileException _) {
      throw failure(url, "there is no such file under the folder of --allow-files");
    } catch (IOException | InvalidPathException _) {
      throw failure(url, "the file cannot be opened");
    }
  }

  /// What `file()` gives.
  static String path(String url) {
    Matcher file = FILE.matcher(url);
    return file.matches() ? "//" + file.group(1) : url;
  }

  static StatementException failure(String url, String cause) {
    return new StatementException(
        StatementException.Reason.EXTERNAL_RESOURCE, "Cannot load " + url + ": " + cause);
  }

  private void fetch(String url, QueryControl control, Consumer<Reader> reader) {
    boolean[] opened = {false};
    try {
      fetcher.fetch(
          url,
          "text/csv, */*",
          null,
          control::checkCancelled,
          (body, _, _) -> {
            opened[0] = true;
            decode(url, body, reader);
            return true;
          });
    } catch (KindredException e) {
      if (opened[0] || e instanceof QueryStoppedException) {
        throw e;
      }
      throw new StatementException(
          StatementException.Reason.EXTERNAL_RESOURCE, String.valueOf(e.getMessage()));
    }
  }

  private static void decode(String url, InputStream raw, Consumer<Reader> reader) {
    try (InputStream text = TextFile.open(raw, StandardCharsets.UTF_8)) {
      reader.accept(new StrictText(text, BUFFER_CHARACTERS, (_, _, _) -> {}));
    } catch (Fault | IOException | UncheckedIOException e) {
      throw new StatementException(
          StatementException.Reason.EXTERNAL_RESOURCE,
          String.valueOf(TextFile.failure(url, e).getMessage()));
    }
  }

  private Path locate(String url) throws IOException {
    Matcher file = FILE.matcher(url);
    if (!file.matches()) {
      throw failure(url, "a URL starts with file:///, http:// or https://");
    }
    if (folder == null) {
      throw failure(
          url, "no file may be read. Name the folder that file:/// means with --allow-files");
    }
    String path;
    try {
      path = URLDecoder.decode(file.group(1).replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException _) {
      throw failure(url, "a % in a URL is written %25");
    }
    Path root = folder.toRealPath();
    Path written = root.resolve(path.substring(1)).normalize();
    // The first test keeps secret whether anything outside exists.
    Path real = written.startsWith(root) ? written.toRealPath() : written;
    if (!real.startsWith(root)) {
      throw failure(url, "it lies outside the folder of --allow-files");
    }
    if (!Files.isRegularFile(real)) {
      throw failure(url, "it is not a file");
    }
    return real;
  }
}
