package dev.kindred.store;

import static dev.kindred.store.Ledger.iri;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.QuadScan;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/// The writes that were tried on a store, and what their callers were told. Each adds quads of its
/// own and a prefix, and may remove a quad of an earlier one, so a store shows which it has, and
/// whether it has them whole.
final class History {
  enum Told {
    DONE,
    REFUSED,
    /// The caller died first, or was told that the outcome is unknown.
    NOTHING
  }

  static final class Write {
    final int number;
    final int size;
    final Write victim;
    Told told = Told.NOTHING;
    boolean isVictim;

    Write(int number, int size, Write victim) {
      this.number = number;
      this.size = size;
      this.victim = victim;
    }

    void add(QuadSink sink) {
      for (int part = 0; part < size; part++) {
        sink.add(iri(number), iri("part"), iri(part), part % 3 == 2 ? iri("graph") : null);
      }
    }

    void applyTo(Transaction transaction) {
      add(transaction::add);
      if (victim != null) {
        transaction.remove(iri(victim.number), iri("part"), iri(1), null);
      }
      transaction.setPrefix("p" + number, "urn:" + number);
    }

    void applyTo(BulkLoad load) {
      add(load.newSink());
      load.setPrefix("p" + number, "urn:" + number);
    }
  }

  private final List<Write> writes = new ArrayList<>();

  /// A new write of two quads or more.
  Write next(int size, boolean removes) {
    Write victim =
        writes.stream()
            .filter(each -> removes && each.told == Told.DONE && !each.isVictim)
            .findFirst()
            .orElse(null);
    if (victim != null) {
      victim.isVictim = true;
    }
    writes.add(new Write(writes.size(), size, victim));
    return writes.getLast();
  }

  boolean hasAcknowledged() {
    return writes.stream().anyMatch(write -> write.told == Told.DONE);
  }

  /// Asserts that a graph has whole writes and no refused one, and if it is `current` all that were
  /// acknowledged. Returns its quads.
  Set<String> verify(Graph graph, boolean current) {
    Set<String> found = new HashSet<>();
    QuadScan.all(graph).writeTo((subject, _, object, _) -> found.add(text(subject, object)));
    Set<String> expected = new HashSet<>();
    Set<String> prefixes = new HashSet<>();
    for (Write write : writes) {
      boolean present = found.contains(text(iri(write.number), iri(0)));
      if (present ? write.told == Told.REFUSED : current && write.told == Told.DONE) {
        throw new AssertionError(
            "Write " + write.number + (present ? " was refused, and appears" : " is lost"));
      }
      if (present) {
        write.add((subject, _, object, _) -> expected.add(text(subject, object)));
        prefixes.add("p" + write.number);
        if (write.victim != null) {
          expected.remove(text(iri(write.victim.number), iri(1)));
        }
      }
    }
    assertThat(found).isEqualTo(expected);
    assertThat(graph.metadata().prefixes().keySet()).isEqualTo(prefixes);
    return found;
  }

  private static String text(TermBuffer subject, TermBuffer object) {
    return subject.toTerm() + " " + object.toTerm();
  }
}
