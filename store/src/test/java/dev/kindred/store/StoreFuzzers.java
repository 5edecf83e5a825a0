package dev.kindred.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.file.Disk;
import dev.kindred.store.graph.QuadScan;
import dev.kindred.store.log.Log;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/// Targets for Jazzer. Each throws if its input breaks a promise, and `FuzzFindingsTest` replays
/// the inputs that once did.
public final class StoreFuzzers {
  private static final Path FOLDER = create();
  private static final List<String> FILES =
      List.of("manifest", "1.terms", "1.edges", "1.statistics", "1.log");
  private static final List<byte[]> SOUND = FILES.stream().map(StoreFuzzers::read).toList();
  private static final Set<String> QUADS = readAll();

  private StoreFuzzers() {}

  /// Edits a store's files, four bytes of input to an edit. It must read as before, or be refused.
  public static final class Headers {
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
      refusal(input);
    }

    /// Why the store is refused, or nothing if it is read.
    static String refusal(byte[] input) throws IOException {
      List<byte[]> files = new ArrayList<>(SOUND.stream().map(byte[]::clone).toList());
      for (ByteBuffer edits = ByteBuffer.wrap(input); edits.remaining() >= Integer.BYTES; ) {
        int choice = edits.get() & 0xFF;
        byte[] file = files.get(choice % FILES.size());
        int offset = Math.floorMod(edits.getShort(), Math.max(1, file.length));
        byte value = edits.get();
        if (choice >= 240) {
          files.set(choice % FILES.size(), Arrays.copyOf(file, offset + (value & 0x7F)));
        } else if (file.length > 0) {
          file[offset] = value;
        }
      }
      write(files);
      try {
        assertThat(readAll()).isEqualTo(QUADS);
        return "";
      } catch (KindredException e) {
        assertThat(e).hasMessageContaining(FOLDER.toString());
        return e.getMessage();
      }
    }
  }

  /// Logs the input as a record with the right checksum. It must be usable, or be refused.
  public static final class Records {
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
      refusal(input);
    }

    /// Why the store is refused, or nothing if it is read.
    static String refusal(byte[] input) throws IOException {
      write(SOUND);
      long stamp =
          ByteBuffer.wrap(SOUND.getLast()).order(ByteOrder.LITTLE_ENDIAN).getLong(Long.BYTES);
      Files.delete(FOLDER.resolve("1.log"));
      Log.create(
          Disk.local(), FOLDER.resolve("1.log"), stamp, false, records -> records.accept(input));
      try {
        readAll();
        return "";
      } catch (KindredException e) {
        assertThat(e).hasMessageContaining("1.log is damaged");
        return e.getMessage();
      }
    }
  }

  static int size(String name) {
    return SOUND.get(FILES.indexOf(name)).length;
  }

  private static Set<String> readAll() {
    try (Store store = Store.open(FOLDER);
        Snapshot snapshot = store.snapshot()) {
      store.check();
      Set<String> quads = new HashSet<>();
      QuadScan.all(snapshot.graph())
          .writeTo(
              (subject, predicate, object, graph) ->
                  quads.add(
                      subject.toTerm()
                          + " "
                          + predicate.toTerm()
                          + " "
                          + object.toTerm()
                          + " "
                          + (graph == null ? "" : graph.toTerm())));
      return quads;
    }
  }

  private static void write(List<byte[]> files) throws IOException {
    for (int place = 0; place < FILES.size(); place++) {
      Files.write(FOLDER.resolve(FILES.get(place)), files.get(place));
    }
  }

  private static byte[] read(String name) {
    try {
      return Files.readAllBytes(FOLDER.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path create() {
    Path folder = Path.of("target", "stores", "fuzz-" + UUID.randomUUID());
    IntFunction<TermBuffer> iri = number -> new TermBuffer().set(new Term.Iri("urn:" + number));
    try (Store store = Store.openOrCreate(folder)) {
      try (BulkLoad load = store.beginLoad(LoadOptions.defaults())) {
        QuadSink sink = load.newSink();
        IntStream.range(0, 20)
            .forEach(
                number ->
                    sink.add(
                        iri.apply(number % 7),
                        iri.apply(number % 3),
                        new TermBuffer().set(Term.Literal.integer(number)),
                        number % 4 == 0 ? iri.apply(1) : null));
        load.commit();
      }
      try (Transaction transaction = store.begin()) {
        transaction.add(iri.apply(1), iri.apply(2), iri.apply(9), null);
        transaction.commit();
      }
    }
    return folder;
  }
}
