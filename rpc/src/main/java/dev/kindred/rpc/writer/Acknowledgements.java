package dev.kindred.rpc.writer;

import dev.kindred.rpc.replica.Lease;
import dev.kindred.rpc.replica.Version;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.rpc.wire.UnconfirmedWriteException;
import dev.kindred.store.Subscriber;
import java.util.Optional;
import java.util.function.Supplier;

/// Lets a store commit only while a majority of the nodes answers, and acknowledge a commit only
/// once a majority has it.
///
/// @param trouble why a commit could not be confirmed now
public record Acknowledgements(
    Shipper shipper, Links links, Charge charge, Supplier<Optional<String>> trouble)
    implements Subscriber {
  private static final long LOOKING_NANOS = 50_000_000L;

  /// How long trouble must last before a commit is reported as unconfirmed. It is counted and not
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
    Optional<Version> version = shipper.ship(commit);
    while (version.isEmpty() || !links.awaitMajority(version.get(), charge::term, LOOKING_NANOS)) {
      if (version.isEmpty()) {
        boolean _ = links.await(shipper::isRunning, LOOKING_NANOS);
        version = shipper.ship(commit);
      }
      Optional<String> cause = trouble.get();
      troubledLooks = cause.isEmpty() ? 0 : troubledLooks + 1;
      if (troubledLooks > PATIENCE_LOOKS) {
        throw UnconfirmedWriteException.atWriter(cause.get());
      }
    }
    links.awaitFollowers(version.get());
  }
}
