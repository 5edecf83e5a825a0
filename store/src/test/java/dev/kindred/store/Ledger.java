package dev.kindred.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.QuadScan;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/// A store that shows whether a transaction was lost or split. Entry `n` adds some triples about
/// the subject `n`, and replaces the one triple that names the latest entry.
final class Ledger {
  private static final TermBuffer HEAD = iri("head");
  private static final TermBuffer LATEST = iri("latest");
  private static final TermBuffer PART = iri("part");
  private static final TermBuffer LOADED = iri("loaded");
  private static final int LOAD_SIZE = 300;

  /// Small enough that large entries take the bulk path, and compaction runs often.
  static final StoreOptions OPTIONS =
      new StoreOptions(150, LoadOptions.defaults().withMemoryBytes(1 << 24));

  private Ledger() {}

  /// Writes entries, loads and compactions for some steps, printing each entry once it is durable.
  public static void main(String[] arguments) {
    Random random = new Random(Long.parseLong(arguments[1]));
    try (Store store = Store.openOrCreate(Path.of(arguments[0]), OPTIONS)) {
      for (int step = 0; step < Integer.parseInt(arguments[2]); step++) {
        System.out.println(append(store));
        switch (random.nextInt(40)) {
          case 0 -> store.compact();
          case 1 -> load(store, random.nextLong());
          default -> {}
        }
      }
    }
  }

  static long append(Store store) {
    try (Transaction transaction = store.begin()) {
      long entry = latest(transaction.graph()) + 1;
      transaction.remove(HEAD, LATEST, iri(entry - 1), null);
      for (int part = 0; part < parts(entry); part++) {
        transaction.add(iri(entry), PART, iri(part), part % 2 == 0 ? null : HEAD);
      }
      transaction.add(HEAD, LATEST, iri(entry), null);
      transaction.commit();
      return entry;
    }
  }

  private static void load(Store store, long name) {
    while (true) {
      try (BulkLoad load = store.beginLoad(OPTIONS.rebuilding())) {
        QuadSink sink = load.newSink();
        IntStream.range(0, LOAD_SIZE)
            .forEach(part -> sink.add(iri("load" + name), LOADED, iri(part), null));
        load.commit();
        return;
      } catch (StoreBusyException _) {
        // Compaction had the turn.
      }
    }
  }

  /// Asserts that a graph has whole entries and whole loads, and returns its latest entry.
  static long verify(Graph graph) {
    long latest = latest(graph);
    long[] counts = new long[2];
    QuadScan.all(graph)
        .writeTo((_, predicate, _, _) -> counts[predicate.isSameAs(LOADED) ? 1 : 0]++);
    assertThat(counts[0])
        .isEqualTo(
            LongStream.rangeClosed(1, latest).map(Ledger::parts).sum() + Math.min(1, latest));
    assertThat(counts[1] % LOAD_SIZE).isZero();
    assertThat(graph.quadCount()).isEqualTo(counts[0] + counts[1]);
    return latest;
  }

  private static long latest(Graph graph) {
    Dictionary terms = graph.dictionary();
    QuadScan scan =
        new QuadScan(graph, terms.find(HEAD), terms.find(LATEST), QuadScan.ANY, GraphScope.DEFAULT);
    return scan.hasNext()
        ? Long.parseLong(
            ((Term.Iri) terms.decoder().decode(scan.next().object()).toTerm()).value().substring(4))
        : 0;
  }

  private static long parts(long entry) {
    return entry % 37 == 0 ? 200 : 1 + entry % 5;
  }

  static TermBuffer iri(Object name) {
    return new TermBuffer().set(new Term.Iri("urn:" + name));
  }

  /// Runs [#main] in another process, under a wrapping command.
  static Process start(List<String> wrapper, Path directory, int seed, int steps)
      throws IOException {
    List<String> command = new ArrayList<>(wrapper);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-cp",
            System.getProperty("java.class.path")));
    command.addAll(
        List.of(
            Ledger.class.getName(),
            directory.toString(),
            Integer.toString(seed),
            Integer.toString(steps)));
    return new ProcessBuilder(command)
        .redirectError(
            wrapper.isEmpty() ? ProcessBuilder.Redirect.INHERIT : ProcessBuilder.Redirect.DISCARD)
        .start();
  }
}
