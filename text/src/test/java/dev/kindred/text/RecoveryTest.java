package dev.kindred.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.Transaction;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.VertexReader;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Searches equal a scan of the store, whatever has happened to its folder.
class RecoveryTest {
  private static final Term.Iri LABEL = new Term.Iri("urn:label");
  private static final Term SUBJECT = new Term.Iri("urn:s");
  private static final List<String> WORDS = List.of("red", "fox", "dog", "zug");

  @TempDir Path folder;

  /// Writes, compacts and searches until it is killed, or for a minute.
  static final class Victim {
    private Victim() {}

    public static void main(String[] arguments) {
      Random random = new Random(Long.parseLong(arguments[1]));
      try (Store store = Store.openOrCreate(Path.of(arguments[0]))) {
        for (long end = System.nanoTime() + 60_000_000_000L; System.nanoTime() < end; ) {
          change(store, random);
          store.compact();
          System.out.println("indexing");
          assertEqualsScan(store);
        }
      }
    }
  }

  @Test
  void afterKills() throws IOException, InterruptedException {
    Random random = new Random(Long.getLong("kindred.seed", 1));
    for (int kill = 0; kill < Integer.getInteger("kindred.kills", 3); kill++) {
      Process victim =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  "-cp",
                  System.getProperty("java.class.path"),
                  Victim.class.getName(),
                  folder.toString(),
                  Long.toString(random.nextLong()))
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      try (BufferedReader lines = victim.inputReader()) {
        for (int round = random.nextInt(3); round >= 0; round--) {
          assertThat(lines.readLine()).isEqualTo("indexing");
        }
        Thread.sleep(random.nextInt(60));
      } finally {
        victim.destroyForcibly().waitFor();
      }
      try (Store store = Store.open(folder)) {
        assertEqualsScan(store);
      }
      assertThat(indexes(folder)).as("with no draft and no older one").hasSize(1);
    }
  }

  @Test
  void inABackupAndBehindAnotherWriter() {
    Random random = new Random(2);
    try (Store writer = filled(folder.resolve("db"), random);
        Store reader = Store.open(folder.resolve("db"))) {
      for (int round = 0; round < 4; round++) {
        change(writer, random);
        if (round % 2 == 1) {
          writer.compact();
        }
        reader.refresh();
        assertThat(assertEqualsScan(reader)).isEqualTo(assertEqualsScan(writer));
      }
      change(writer, random);
      writer.backUp(folder.resolve("copy"));
      try (Store copy = Store.open(folder.resolve("copy"))) {
        assertThat(assertEqualsScan(copy)).isEqualTo(assertEqualsScan(writer));
      }
    }
  }

  @Test
  void withAnotherStoresIndexUnderItsOwnName() throws IOException {
    filled(folder.resolve("own"), new Random(3)).close();
    filled(folder.resolve("other"), new Random(4)).close();
    Path own = indexes(folder.resolve("own")).getFirst();
    IOUtils.rm(own);
    Files.move(indexes(folder.resolve("other")).getFirst(), own);
    try (Store store = Store.open(folder.resolve("own"))) {
      assertEqualsScan(store);
    }
  }

  @Test
  void whereNoIndexCanBeWritten() throws IOException {
    filled(folder, new Random(5)).close();
    IOUtils.rm(folder.resolve("text"));
    // Permissions would not stop the superuser.
    Files.createFile(folder.resolve("text"));
    try (Store store = Store.open(folder)) {
      assertEqualsScan(store);
    }
  }

  @Test
  void aSearchThatIsStoppedLeavesTheIndexWhole() {
    Random random = new Random(6);
    try (Store store = filled(folder, random)) {
      change(store, random);
      QueryControl cancelled = new QueryControl();
      cancelled.cancel();
      try (Snapshot snapshot = store.snapshot()) {
        for (QueryControl control : List.of(cancelled, new QueryControl(null, 100))) {
          assertThatThrownBy(() -> search(snapshot.graph(), "fox", control))
              .isInstanceOf(QueryStoppedException.class);
        }
      }
      assertEqualsScan(store);
    }
  }

  private static Store filled(Path directory, Random random) {
    Store store = Store.openOrCreate(directory);
    change(store, random);
    store.compact();
    assertEqualsScan(store);
    return store;
  }

  private static void change(Store store, Random random) {
    try (Transaction transaction = store.begin()) {
      for (int change = 0; change < 400; change++) {
        String text = WORDS.get(random.nextInt(WORDS.size())) + " " + random.nextInt(300);
        TermBuffer literal = buffer(Term.Literal.string(text));
        if (random.nextInt(3) > 0) {
          transaction.add(buffer(SUBJECT), buffer(LABEL), literal, null);
        } else {
          transaction.remove(buffer(SUBJECT), buffer(LABEL), literal, null);
        }
      }
      transaction.commit();
    }
  }

  /// Gives the texts that it has compared.
  private static List<String> assertEqualsScan(Store store) {
    try (Snapshot snapshot = store.snapshot()) {
      Graph graph = snapshot.graph();
      VertexReader reader = new VertexReader(graph);
      long subject = graph.dictionary().find(SUBJECT);
      List<String> all =
          Arrays.stream(reader.neighbours(subject, reader.id(LABEL.value()), Direction.FORWARD))
              .mapToObj(id -> ((Term.Literal) reader.term(id)).lexicalForm())
              .sorted()
              .toList();
      for (String word : WORDS) {
        assertThat(search(graph, word, new QueryControl()))
            .isNotEmpty()
            .isEqualTo(all.stream().filter(text -> text.startsWith(word)).toList());
      }
      return all;
    }
  }

  private static List<String> search(Graph graph, String word, QueryControl control) {
    long[] label = {graph.dictionary().find(LABEL)};
    Hits hits = TextIndex.of(graph, control).search(TextSearch.parse(word), label, null).hits();
    VertexReader reader = new VertexReader(graph);
    List<String> found = new ArrayList<>();
    while (hits.next()) {
      found.add(((Term.Literal) reader.term(hits.literal())).lexicalForm());
    }
    return found.stream().sorted().toList();
  }

  private static List<Path> indexes(Path store) throws IOException {
    try (Stream<Path> all = Files.list(store.resolve("text"))) {
      return all.toList();
    }
  }

  private static TermBuffer buffer(Term term) {
    return new TermBuffer().set(term);
  }
}
