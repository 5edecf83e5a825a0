package dev.kindred.rpc.writer;

import dev.kindred.rpc.replica.Heartbeat;
import dev.kindred.rpc.replica.Lease;
import dev.kindred.rpc.replica.Standing;
import dev.kindred.rpc.wire.Call;
import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/// A writer's right to change the cluster: a term that a majority has granted it. A later term ends
/// it, for a node takes nothing more of an earlier one.
public final class Charge {
  /// A writer that is heard for so long is not this one's own last run.
  private static final long RIVAL_NANOS = 2 * Lease.NANOS;

  private final Links links;
  private final String store;
  private final long run = ThreadLocalRandom.current().nextLong();
  private volatile Heartbeat heartbeat = new Heartbeat(0, run, "", "", true);
  private volatile Optional<String> end = Optional.empty();
  private OptionalLong rivalSince = OptionalLong.empty();

  /// The charge of the writer of the store that has some identity.
  public Charge(Links links, String store) {
    this.links = links;
    this.store = store;
  }

  /// Zero until one is granted.
  public long term() {
    return heartbeat.term();
  }

  public String url() {
    return heartbeat.url();
  }

  /// Why this writer will never be in charge, or never again.
  public Optional<String> end() {
    return end;
  }

  /// What to tell the nodes, while it is in charge.
  public Optional<Heartbeat> heartbeat() {
    return term() == 0 || end.isPresent() ? Optional.empty() : Optional.of(heartbeat);
  }

  /// Tells the nodes where to send writes.
  public synchronized void announce(String url, String certificate) {
    heartbeat = new Heartbeat(term(), run, url, certificate, true);
    heartbeat().ifPresent(links::tell);
  }

  /// Tells the nodes that the writer is going, so that the next need not wait.
  public synchronized void resign() {
    Optional<Heartbeat> last = heartbeat();
    end = Optional.of("The writer is stopping");
    last.ifPresent(_ -> links.tell(new Heartbeat(term(), run, url(), "", false)));
  }

  /// Claims a term if this needs one and may have it, and then gives the furthest node's standing.
  public synchronized Optional<Standing> renew() {
    List<Standing> standings = links.standings();
    if (end.isPresent()
        || !isMajority(standings)
        || isAnothers(Standing.furthest(standings))
        || (term() > 0 && Standing.nextTerm(standings) <= term() + 1)
        || hasRival(standings)) {
      return Optional.empty();
    }
    Heartbeat claim =
        new Heartbeat(
            Math.max(term() + 1, Standing.nextTerm(standings)),
            run,
            url(),
            heartbeat.certificate(),
            true);
    Encoder message = Call.CLAIM.about(0);
    claim.write(message);
    List<Standing> granted =
        links.ask(message).stream().filter(Decoder::flag).map(Standing::read).toList();
    if (!isMajority(granted) || isAnothers(Standing.furthest(granted))) {
      return Optional.empty();
    }
    heartbeat = claim;
    links.tell(claim);
    return Optional.of(Standing.furthest(granted));
  }

  /// Whether the cluster has writes that this store may lack, which it must not replace.
  private boolean isAnothers(Standing furthest) {
    if (term() > 0 && furthest.logged().term() > term()) {
      end =
          Optional.of(
              "A publish or another writer has taken this server's place as the cluster's writer");
    } else if (furthest.edition().hasWriter() && !furthest.edition().store().equals(store)) {
      end =
          Optional.of(
              "The cluster serves another store's writes. To put this store in its place, stop that writer and first run: kindred publish STORE --to URL --token-file F");
    }
    return end.isPresent();
  }

  private boolean hasRival(List<Standing> standings) {
    Optional<Heartbeat> rival =
        standings.stream()
            .flatMap(standing -> Stream.ofNullable(standing.writer()))
            .filter(writer -> writer.run() != run)
            .findFirst();
    long now = System.nanoTime();
    rivalSince = rival.isEmpty() ? OptionalLong.empty() : OptionalLong.of(rivalSince.orElse(now));
    if (now - rivalSince.orElse(now) > RIVAL_NANOS) {
      end = rival.map(Heartbeat::precedence);
    }
    return rival.isPresent();
  }

  private static boolean isMajority(List<Standing> standings) {
    return Standing.isMajority(standings, _ -> true);
  }
}
