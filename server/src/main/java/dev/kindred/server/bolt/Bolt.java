package dev.kindred.server.bolt;

import dev.kindred.cypher.Cypher;
import dev.kindred.server.forward.Forwarder;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.Guest;
import dev.kindred.server.http.PublicUrl;
import dev.kindred.server.neo4j.OpenTransactions;
import dev.kindred.server.socket.Rights;
import dev.kindred.server.socket.WebSocket;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Serves Bolt on connections that the HTTP server hands over, and holds what they share.
public final class Bolt implements Guest {
  final Cypher cypher;
  final OpenTransactions transactions;
  final Host host;
  final Settings settings;
  final Supplier<String> bookmark;
  final @Nullable Forwarder forwarder;
  final AtomicLong requestBytes = new AtomicLong();
  final AtomicLong rowBytes = new AtomicLong();
  final AtomicInteger connections = new AtomicInteger();
  final AtomicLong connectionIds = new AtomicLong();
  private final Rights direct;

  /// The server's limits, and its address.
  ///
  /// @param timeout the longest that a statement may take, or null for no limit
  /// @param memory the most bytes of one request's values, and of a connection's unread rows
  /// @param logonTimeout how long a new connection may take to log on
  public record Settings(
      @Nullable Duration timeout,
      long memory,
      int maxMessageBytes,
      int maxNesting,
      Duration idleTimeout,
      Duration logonTimeout,
      @Nullable PublicUrl publicUrl) {}

  /// A service whose clients have the rights `direct`, unless they come through a WebSocket.
  ///
  /// @param bookmark names the newest commit
  /// @param forwarder takes the writes, if the server is a node of a cluster
  public Bolt(
      Cypher cypher,
      OpenTransactions transactions,
      Host host,
      Settings settings,
      Rights direct,
      Supplier<String> bookmark,
      @Nullable Forwarder forwarder) {
    this.forwarder = forwarder;
    this.bookmark = bookmark;
    this.cypher = cypher;
    this.transactions = transactions;
    this.host = host;
    this.settings = settings;
    this.direct = direct;
  }

  @Override
  public boolean recognizes(ByteBuf first) {
    return Dialect.startsHandshake(first);
  }

  @Override
  public void install(Channel channel, AtomicInteger openReplies) {
    channel.pipeline().addLast(new Connection(this, channel, direct, openReplies));
  }

  /// Answers a request for a WebSocket, and speaks Bolt inside that.
  public void upgrade(Exchange exchange, Rights rights) {
    WebSocket.accept(exchange);
    exchange.switchProtocols(
        (channel, openReplies) -> {
          WebSocket.install(channel.pipeline(), false);
          channel
              .pipeline()
              .addLast(new Tunnel(), new Connection(this, channel, rights, openReplies));
        });
  }

  public int connections() {
    return connections.get();
  }
}
