package dev.kindred.server.forward;

import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.rpc.wire.UnconfirmedWriteException;

/// The writer's part in keeping a client's time from going back. A transaction there sees commits
/// that have not been acknowledged yet, and a node catches up only with those that have. So one
/// that a node has sent on waits for them before it answers.
public final class EarlierCommits {
  private EarlierCommits() {}

  /// Runs such a wait. If the nodes do not confirm those commits, this transaction may be retried.
  public static void await(Runnable waiting) {
    try {
      waiting.run();
    } catch (UnconfirmedWriteException e) {
      throw new UnavailableException(
          "The transaction was rolled back, because the cluster has not confirmed the writes before it. Nothing was written",
          e);
    }
  }
}
