package dev.kindred.rpc.wire;

import dev.kindred.store.KindredException;

/// A write stands, or may, and its client cannot be told that it has succeeded. It must not simply
/// be repeated.
public final class UnconfirmedWriteException extends KindredException {
  private static final long serialVersionUID = 1;

  public UnconfirmedWriteException(String message) {
    super(message);
  }

  /// A write is on the writer's disk, and no majority of the nodes has said that it has it.
  public static UnconfirmedWriteException atWriter(String cause) {
    return new UnconfirmedWriteException(
        "The write is committed at the writer, but the cluster has not confirmed it. "
            + cause
            + ". It will show once the nodes are back: do not repeat it");
  }
}
