package dev.kindred.rpc.replica;

import dev.kindred.rpc.members.Roster;
import dev.kindred.rpc.wire.KeptMessage;
import dev.kindred.store.file.Disk;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/// What a node has agreed to, and must not forget: its cluster's roster, and the term below which
/// it takes nothing more. It also knows the writer that it hears now. Safe for many threads.
public final class Allegiance {
  private final KeptMessage file;
  private volatile Agreed agreed;
  private final AtomicReference<Optional<Heard>> heard = new AtomicReference<>(Optional.empty());

  private record Agreed(long term, Roster roster) {}

  private record Heard(Heartbeat heartbeat, long nanos) {}

  public Allegiance(Disk disk, Path directory) {
    this.file = new KeptMessage(disk, directory.resolve("roster"), Replica.REMEDY);
    this.agreed =
        file.read()
            .map(in -> new Agreed(in.number(), Roster.read(in)))
            .orElse(new Agreed(0, Roster.NONE));
  }

  public long term() {
    return agreed.term();
  }

  public Roster roster() {
    return agreed.roster();
  }

  /// Takes a roster, unless it has the same or a newer one.
  public synchronized void adopt(Roster roster) {
    if (roster.isNewerThan(roster())) {
      agree(new Agreed(term(), roster));
    }
  }

  /// Grants a term, unless it has granted that or a later one, or hears another writer.
  public synchronized boolean grant(Heartbeat claim) {
    if (claim.term() <= term()
        || writer().filter(other -> other.run() != claim.run()).isPresent()) {
      return false;
    }
    agree(new Agreed(claim.term(), roster()));
    return true;
  }

  /// Notes the heartbeat of a writer to which a majority has granted its term.
  public void hear(Heartbeat heartbeat) {
    Optional<Heard> now = Optional.of(new Heard(heartbeat, System.nanoTime()));
    heard.updateAndGet(
        last -> last.filter(other -> other.heartbeat().term() > heartbeat.term()).or(() -> now));
  }

  /// The writer that has been heard lately.
  public Optional<Heartbeat> writer() {
    return heard
        .get()
        .filter(last -> System.nanoTime() - last.nanos() < Lease.NANOS)
        .map(Heard::heartbeat)
        .filter(Heartbeat::stays);
  }

  /// The URL of the last writer that this run has heard, or nothing.
  public String lastUrl() {
    return heard.get().map(last -> last.heartbeat().url()).orElse("");
  }

  private void agree(Agreed next) {
    file.write(out -> next.roster().write(out.number(next.term())));
    agreed = next;
  }
}
