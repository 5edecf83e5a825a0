package dev.kindred.server.http;

import io.netty.buffer.ByteBuf;

/// Another protocol on the same port, which is known by the first bytes of a connection.
public interface Guest extends Successor {
  /// Whether a connection is this protocol's, given at least one byte. It consumes none.
  boolean recognizes(ByteBuf first);
}
