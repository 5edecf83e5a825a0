package dev.kindred.rpc.replica;

import dev.kindred.store.file.Disk;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/// A node's copy of the newest journal. It takes pieces from the writer or from other nodes, and
/// shows a record to queries only once it is on the disk. Safe for many threads.
public final class Replica implements AutoCloseable {
  public static final String REMEDY =
      "Empty this node's folder and start it again: it then joins as a new member, and fetches what the others have";

  private final JournalFile file;
  private final Viewer viewer;
  private volatile Logged logged;

  /// A later edition, whose first record is not yet whole.
  private @Nullable Journal arriving;

  /// Whether the viewer has all that is logged. If not, it has nothing of that edition.
  private boolean isShown;

  /// Turns records into what queries read.
  public interface Viewer {
    /// Applies an edition's next records, which lead to a version, and gives the step that shows
    /// the result to queries. It gives nothing if the generation's catalog has yet to come.
    Optional<Runnable> prepare(Edition edition, List<byte[]> records, Version version);
  }

  /// How much of a journal is on the disk.
  private record Logged(Journal journal, int bytes, Version version) {
    static Logged whole(Journal journal) {
      List<byte[]> records = journal.records(0);
      return new Logged(
          journal, Journal.length(records), journal.edition().first().plus(records.size() - 1L));
    }
  }

  /// Reads a node's journal, and does not show it yet.
  ///
  /// @param published the generation that release 1 served from the folder, or zero
  public Replica(Disk disk, Path directory, LongSupplier published, Viewer viewer) {
    this.file = new JournalFile(disk, directory);
    this.viewer = viewer;
    this.logged =
        Logged.whole(
            file.read()
                .orElseGet(
                    () -> {
                      long generation = published.getAsLong();
                      return Journal.ofPublished(new Version(0, generation), generation);
                    }));
  }

  public Edition edition() {
    return logged.journal().edition();
  }

  /// The newest version that is on the disk.
  public Version version() {
    return logged.version();
  }

  /// How much of the journal that is.
  public int bytes() {
    return logged.bytes();
  }

  /// The next piece for a node that has some bytes of an edition, which may be another than this.
  public Journal.Piece piece(Edition edition, int offset) {
    Journal journal = logged.journal();
    return journal.piece(journal.edition().equals(edition) ? offset : 0);
  }

  /// Takes a piece, and returns how many bytes of its journal are here. One that is of an earlier
  /// edition, or that leaves a gap, is ignored.
  public synchronized int take(Journal.Piece piece) {
    Logged before = logged;
    Journal journal = before.journal();
    if (piece.edition().equals(journal.edition())) {
      journal.add(piece);
      extend(before, journal.records(before.bytes()));
    } else if (journal.edition().first().isBefore(piece.edition().first())) {
      journal =
          arriving != null && arriving.edition().equals(piece.edition())
              ? arriving
              : new Journal(piece.edition());
      arriving = journal;
      journal.add(piece);
      switchTo(journal, journal.records(0));
    } else {
      return 0;
    }
    return journal.end();
  }

  // Records are applied before they are logged. A large one takes seconds, in which the others
  // would
  // otherwise know of a version that no node serves, and so lose their leases.
  private void extend(Logged before, List<byte[]> records) {
    if (records.isEmpty()) {
      return;
    }
    Version version = before.version().plus(records.size());
    Optional<Runnable> showing =
        isShown ? viewer.prepare(edition(), records, version) : Optional.empty();
    file.append(before.journal(), records);
    logged = new Logged(before.journal(), before.bytes() + Journal.length(records), version);
    showing.ifPresent(Runnable::run);
  }

  private void switchTo(Journal journal, List<byte[]> records) {
    if (records.isEmpty()) {
      return;
    }
    Logged whole = Logged.whole(journal);
    Optional<Runnable> showing = viewer.prepare(journal.edition(), records, whole.version());
    file.replace(journal);
    arriving = null;
    logged = whole;
    isShown = showing.isPresent();
    showing.ifPresent(Runnable::run);
  }

  /// Shows what is logged, if that has had to wait for its catalog or for the node to start.
  public synchronized void show() {
    if (!isShown) {
      int count = (int) (version().number() - edition().first().number()) + 1;
      Optional<Runnable> showing =
          viewer.prepare(edition(), logged.journal().records(0).subList(0, count), version());
      isShown = showing.isPresent();
      showing.ifPresent(Runnable::run);
    }
  }

  @Override
  public synchronized void close() {
    file.close();
  }
}
