package dev.kindred.rpc.writer;

import dev.kindred.rpc.replica.Edition;
import dev.kindred.rpc.replica.Journal;
import dev.kindred.rpc.replica.Lease;
import dev.kindred.rpc.replica.Standing;
import dev.kindred.rpc.replica.Version;
import dev.kindred.rpc.wire.Call;
import dev.kindred.rpc.wire.Chores;
import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import dev.kindred.rpc.wire.Transport;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// The writer's connection to one node. It has at most one piece of the journal on its way, so
/// commits that come meanwhile travel together and share a sync.
@SuppressWarnings("FutureReturnValueIgnored") // Each reply and failure is noted here.
final class Link {
  private final Transport transport;
  private final InetSocketAddress address;
  private final Supplier<Optional<Journal>> journal;
  private final Runnable onChange;

  private volatile Standing standing = Standing.UNKNOWN;
  private volatile long heardNanos;
  private volatile boolean connected;

  /// Why the last piece was not taken.
  private volatile @Nullable String refusal;

  /// Whether the node keeps up or answers queries, so that a commit waits for it.
  private volatile boolean follows;

  // Guarded by this.
  private OptionalLong beatingSince = OptionalLong.empty();
  private boolean appending;
  private @Nullable Edition edition;
  private int offset;

  Link(
      Transport transport,
      InetSocketAddress address,
      Supplier<Optional<Journal>> journal,
      Runnable onChange) {
    this.transport = transport;
    this.address = address;
    this.journal = journal;
    this.onChange = onChange;
    // A writer that starts must expect any node to be serving.
    this.follows = journal.get().isEmpty();
  }

  /// What the node said last.
  Standing standing() {
    return standing;
  }

  boolean answers() {
    return connected && System.nanoTime() - heardNanos < Lease.NANOS;
  }

  Optional<String> refusal() {
    return Optional.ofNullable(refusal);
  }

  /// Whether a commit of some version should wait for the node.
  boolean holdsUp(Version version) {
    return follows && standing.served().isBefore(version);
  }

  /// Stops waiting for the node, until it has caught up.
  void leaveBehind() {
    follows = false;
  }

  CompletableFuture<Decoder> call(Encoder message) {
    return transport.call(address, message.toBytes()).thenApply(Decoder::new);
  }

  /// Sends a message whose reply is the node's standing, unless the last has had none.
  void beat(Encoder message) {
    synchronized (this) {
      if (beatingSince.isPresent()) {
        if (System.nanoTime() - beatingSince.getAsLong() > 2 * Lease.NANOS) {
          transport.disconnect(address);
        }
        return;
      }
      beatingSince = OptionalLong.of(System.nanoTime());
    }
    Optional<Version> sent = journal.get().map(Journal::version);
    call(message)
        .whenComplete(
            (reply, _) -> {
              synchronized (this) {
                beatingSince = OptionalLong.empty();
                if (reply == null) {
                  connected = false;
                  follows = false;
                  edition = null;
                } else {
                  hear(Standing.read(reply), sent);
                }
              }
              onChange.run();
              push();
            });
  }

  /// Sends the next piece of the journal, if there is one and none is on its way.
  void push() {
    Journal.Piece piece;
    Version sent;
    synchronized (this) {
      Journal now = journal.get().orElse(null);
      if (now == null || appending || !answers()) {
        return;
      }
      offset = now.edition().equals(edition) ? offset : 0;
      edition = now.edition();
      if (offset >= now.end()) {
        return;
      }
      sent = now.version();
      piece = now.piece(offset);
      appending = true;
    }
    call(piece.write(Call.APPEND.about(0)))
        .whenComplete((reply, failure) -> appended(piece, sent, reply, failure));
  }

  private void appended(
      Journal.Piece piece, Version sent, @Nullable Decoder reply, @Nullable Throwable failure) {
    boolean advanced;
    synchronized (this) {
      appending = false;
      refusal = failure == null ? null : Chores.describe(failure);
      if (reply == null) {
        follows = false;
      } else {
        offset = reply.count();
        hear(Standing.read(reply), Optional.of(sent));
      }
      advanced = reply != null && offset > piece.offset();
    }
    onChange.run();
    if (advanced) {
      push();
    }
  }

  /// Notes a reply to a call that was made when the journal ended at some version.
  private void hear(Standing reply, Optional<Version> sent) {
    // A heartbeat's reply may be overtaken by a piece's.
    if (!connected
        || !(reply.logged().isBefore(standing.logged())
            || reply.served().isBefore(standing.served()))) {
      standing = reply;
    }
    heardNanos = System.nanoTime();
    connected = true;
    if (reply.isCurrent() || (sent.isPresent() && !reply.served().isBefore(sent.get()))) {
      follows = true;
    }
  }
}
