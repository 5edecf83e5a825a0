package dev.kindred.server.forward;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.rpc.WriterAddress;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.rpc.wire.UnconfirmedWriteException;
import java.io.EOFException;
import java.io.IOException;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/// A node's links to the writer, and what a client is told when one fails. Safe for many threads.
public final class Forwarder implements AutoCloseable {
  /// Marks a request that a node has sent on, and gives the root URL that its client addressed.
  public static final String HEADER = "Kindred-Forwarded";

  private static final long WATCH_NANOS = 100_000_000;

  /// Well below the writer's own limit, so that it does not close a link just as that is used.
  private static final long IDLE_NANOS = 10_000_000_000L;

  private final Upstream node;
  private final String secret;

  /// By protocol, the last used first.
  private final Map<String, Deque<Link>> idle = new ConcurrentHashMap<>();

  private final Map<Link, QueryControl> busy = new ConcurrentHashMap<>();
  private final AtomicBoolean watching = new AtomicBoolean();
  private volatile boolean closed;

  /// Sends a request on a link, and reads its reply.
  public interface Call {
    void run() throws IOException;
  }

  public Forwarder(Upstream node, String secret) {
    this.node = node;
    this.secret = secret;
  }

  public String secret() {
    return secret;
  }

  /// Whether the cluster has a writer, even one that is down.
  public boolean takesWrites() {
    return node.writer().isPresent() || node.hasHadWriter();
  }

  /// The version that this node serves.
  public long version() {
    return node.version();
  }

  /// The writer, or a refusal if it is down. It never blocks.
  public WriterAddress writer() {
    return node.writer()
        .orElseThrow(
            () ->
                new UnavailableException(
                    "The cluster's writer (kindred serve --publish-to) is down or cut off, so writes are refused until it is back. Nothing was written"));
  }

  /// The refusal of a write that another node has taken this one for the writer of.
  public static UnavailableException forwardedTwice() {
    return new UnavailableException(
        "The address of the cluster's writer leads to a node, and not to the writer. Nothing was written");
  }

  /// A link that the caller must [#giveBack] or close.
  ///
  /// @param protocol tells apart the links that have been greeted differently
  public Link borrow(String protocol, Link.Greeting greeting) {
    WriterAddress writer = writer();
    // A node that is cut off from the others may reach the writer, but could not show the write.
    node.requireCurrent();
    if (!watching.get() && watching.compareAndSet(false, true)) {
      Thread.ofPlatform().name("kindred-forwarding").daemon().start(this::watch);
    }
    Deque<Link> links = idle(protocol);
    for (Link link = links.poll(); link != null; link = links.poll()) {
      if (link.writer.equals(writer) && link.isQuiet()) {
        return link;
      }
      link.close();
    }
    try {
      return Link.open(writer, protocol, greeting);
    } catch (IOException e) {
      throw new UnavailableException(
          "The cluster's writer at "
              + writer.url()
              + " cannot be reached ("
              + reason(e)
              + "), so writes are refused until it is back. Nothing was written",
          e);
    }
  }

  /// Keeps a link on which nothing is left open or unread.
  public void giveBack(Link link) {
    link.idleSince = System.nanoTime();
    idle(link.protocol).push(link);
    if (closed) {
      link.close();
    }
  }

  /// Refuses to go on with a transaction whose writer has gone, before anything is sent.
  public void checkStillOpen(Link link) {
    if (!hears(link) || !link.isQuiet()) {
      link.close();
      throw rolledBack();
    }
  }

  /// Makes a call, which ends early if the writer is no longer heard or the control is cancelled.
  /// The time limit is the writer's to keep, since only it can say that nothing was written.
  ///
  /// @param commits whether the request may commit
  public void call(Link link, QueryControl control, boolean commits, Call call) {
    busy.put(link, control);
    try {
      control.checkCancelled();
      call.run();
    } catch (IOException e) {
      link.close();
      if (commits) {
        throw new UnconfirmedWriteException(
            (isCancelled(control)
                    ? "The write was cancelled after it had been sent to the cluster's writer"
                    : "The cluster's writer at "
                        + link.writer.url()
                        + " stopped answering after the write had been sent to it")
                + ", so its outcome is unknown. Look before you repeat it");
      }
      control.checkCancelled();
      throw rolledBack();
    } catch (RuntimeException | Error e) {
      link.close();
      throw e;
    } finally {
      busy.remove(link);
    }
  }

  /// Waits until this node serves what the writer has answered from.
  ///
  /// @param committed whether that answer was of a commit, which no failure here takes back
  public void catchUp(boolean committed) {
    try {
      node.catchUp();
    } catch (UnavailableException e) {
      if (committed) {
        throw new UnconfirmedWriteException(
            "The write was committed, so do not repeat it, but this node cannot show it yet. "
                + e.getMessage());
      }
      throw e;
    }
  }

  /// Waits until this node serves a version that a client has seen, perhaps at another node.
  public void catchUpWith(long version) {
    if (version > node.version()) {
      node.catchUp();
    }
  }

  /// Catches up before a refusal, which may tell of the writer's state too, and which is passed on
  /// whether or not the node catches up.
  public void catchUpWithRefusal() {
    try {
      node.catchUp();
    } catch (UnavailableException _) {
      // The writer's own words are of more use to the client.
    }
  }

  private static UnavailableException rolledBack() {
    return new UnavailableException(
        "The transaction was rolled back, because this node has lost the cluster's writer. Nothing was written");
  }

  private Deque<Link> idle(String protocol) {
    return idle.computeIfAbsent(protocol, _ -> new ConcurrentLinkedDeque<>());
  }

  private boolean hears(Link link) {
    return node.writer().equals(Optional.of(link.writer));
  }

  /// Closing a link is what wakes a thread that is blocked on it, in a read or in a write.
  private void watch() {
    while (!closed) {
      LockSupport.parkNanos(WATCH_NANOS);
      busy.keySet().forEach(link -> busy.computeIfPresent(link, this::keepOrClose));
      for (Deque<Link> links : idle.values()) {
        for (Link link : List.copyOf(links)) {
          if (System.nanoTime() - link.idleSince > IDLE_NANOS && links.remove(link)) {
            link.close();
          }
        }
      }
    }
  }

  private @Nullable QueryControl keepOrClose(Link link, QueryControl control) {
    if (hears(link) && !isCancelled(control)) {
      return control;
    }
    link.close();
    return null;
  }

  private static boolean isCancelled(QueryControl control) {
    try {
      control.checkCancelled();
      return false;
    } catch (QueryStoppedException e) {
      return e.reason() == QueryStoppedException.Reason.CANCELLED;
    }
  }

  private static String reason(IOException failure) {
    return failure instanceof EOFException
        ? "it closed the connection"
        : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }

  @Override
  public void close() {
    closed = true;
    busy.keySet().forEach(Link::close);
    idle.values().forEach(links -> links.forEach(Link::close));
  }
}
