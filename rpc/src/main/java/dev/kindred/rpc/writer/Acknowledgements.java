package dev.kindred.rpc.writer;

import dev.kindred.rpc.replica.Lease;
import dev.kindred.rpc.replica.Version;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.rpc.wire.UnconfirmedWriteException;
import dev.kindred.store.Subscriber;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/// Lets a store commit only while a majority of the nodes answers, and acknowledge a commit only
/// once a majority has it.
///
/// @param trouble why a commit could not be confirmed now
public record Acknowledgements(Shipper shipper, Links links, Supplier<Optional<String>> trouble)
    implements Subscriber {
  private static final long LOOKING_NANOS = 50_000_000L;

  /// How long a commit waits through trouble, or for a node that is behind. It is counted and not
  /// timed, so that a pause of this process does not use it up.
  private static final long PATIENCE_LOOKS = Lease.NANOS / LOOKING_NANOS;

  @Override
  public void admit() {
    Optional<String> cause = trouble.get();
    if (cause.isPresent()) {
      throw new UnavailableException(
          "The write is refused, since a majority of the cluster must take it. " + cause.get());
    }
  }

  @Override
  public void logged(long commit, byte[] record) {
    shipper.logged(commit, record);
  }

  @Override
  public void skipped(long commit) {
    shipper.skipped(commit);
  }

  @Override
  public void await(long commit) {
    int troubledLooks = 0;
    int confirmedLooks = 0;
    Optional<Version> version = shipper.ship(commit);
    while (version.isEmpty() || !links.await(version.get(), LOOKING_NANOS)) {
      if (version.isEmpty()) {
        LockSupport.parkNanos(LOOKING_NANOS);
        version = shipper.ship(commit);
      }
      if (version.isPresent() && links.isConfirmed(version.get())) {
        // A node that lacks it for so long after a majority had it has lost its lease.
        if (++confirmedLooks > PATIENCE_LOOKS) {
          links.leaveBehind(version.get());
        }
        continue;
      }
      Optional<String> cause = trouble.get();
      troubledLooks = cause.isEmpty() ? 0 : troubledLooks + 1;
      if (troubledLooks > PATIENCE_LOOKS) {
        throw UnconfirmedWriteException.atWriter(cause.get());
      }
    }
  }
}
