package dev.kindred.rpc.replica;

import dev.kindred.store.file.Disk;
import java.nio.file.Path;
import java.util.List;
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

  // How much of the logged journal the viewer has.
  private int shownBytes;
  private int shownRecords;

  /// Turns records into what queries read.
  public interface Viewer {
    /// Applies an edition's next records, which lead to a version. It is false, and does nothing,
    /// if the generation's catalog has yet to come.
    boolean show(Edition edition, List<byte[]> records, Version version);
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
      List<byte[]> records = journal.records(before.bytes());
      if (!records.isEmpty()) {
        file.append(journal, records);
        logged =
            new Logged(
                journal,
                before.bytes() + Journal.length(records),
                before.version().plus(records.size()));
      }
    } else if (journal.edition().first().isBefore(piece.edition().first())) {
      journal = takeLater(piece);
    } else {
      return 0;
    }
    show();
    return journal.end();
  }

  private Journal takeLater(Journal.Piece piece) {
    Journal journal =
        arriving != null && arriving.edition().equals(piece.edition())
            ? arriving
            : new Journal(piece.edition());
    arriving = journal;
    journal.add(piece);
    if (!journal.records(0).isEmpty()) {
      file.replace(journal);
      arriving = null;
      shownBytes = 0;
      shownRecords = 0;
      logged = Logged.whole(journal);
    }
    return journal;
  }

  /// Gives the viewer what it has not had.
  public synchronized void show() {
    Logged now = logged;
    Edition edition = now.journal().edition();
    int count = (int) (now.version().number() - edition.first().number()) + 1 - shownRecords;
    if (count > 0
        && viewer.show(
            edition, now.journal().records(shownBytes).subList(0, count), now.version())) {
      shownBytes = now.bytes();
      shownRecords += count;
    }
  }

  @Override
  public synchronized void close() {
    file.close();
  }
}
