package dev.kindred.rpc;

import dev.kindred.rpc.wire.Encoder;

/// What one node can ask of another. Each message starts with one of these and a generation.
enum Call {
  /// Answers a [Read].
  READ,
  STATUS,
  /// Takes a chunk of a file.
  PUT,
  /// Gives a chunk of a file.
  GET,
  SERVE,
  /// Drops a generation whose publishing has failed.
  ABANDON,
  /// Takes the cost model's prices.
  PRICES;

  Encoder about(long generation) {
    return new Encoder().choice(this).number(generation);
  }
}
