package dev.kindred.server.http;

import io.netty.channel.Channel;
import java.util.concurrent.atomic.AtomicInteger;

/// A protocol that takes a connection over from HTTP.
public interface Successor {
  /// Adds its handlers at the end of the pipeline, where they see the bytes inside any TLS.
  ///
  /// @param openReplies counts the replies that the server waits for when it stops
  void install(Channel channel, AtomicInteger openReplies);
}
