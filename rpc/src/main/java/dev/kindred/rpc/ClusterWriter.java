package dev.kindred.rpc;

import dev.kindred.rpc.wire.Chores;
import dev.kindred.rpc.wire.ClusterKeys;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.rpc.wire.UnconfirmedWriteException;
import dev.kindred.rpc.writer.Acknowledgements;
import dev.kindred.rpc.writer.Charge;
import dev.kindred.rpc.writer.Links;
import dev.kindred.rpc.writer.Shipper;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.Subscriber;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/// Makes a store the source of a cluster's data, from when it is made until it is closed. Each
/// commit then reaches the nodes, and each new generation is published to them.
public final class ClusterWriter implements ClusterRole, AutoCloseable {
  private static final long BEAT_MILLIS = 250;
  private static final long LOOK_MILLIS = 100;

  /// How long a new writer waits for a majority, before it starts without one.
  private static final long STARTING_NANOS = 10_000_000_000L;

  private final Store store;
  private final Consumer<String> messages;
  private final Links links;
  private final NodeFinder finder;
  private final Charge charge;
  private final Shipper shipper;
  private final Chores chores;
  private final Republisher republisher;
  private Optional<String> lastTrouble = Optional.empty();

  /// Takes charge of the cluster that has a node at some URL, and returns once that serves the
  /// store or has had no majority for some seconds. `messages` hears of generations and of trouble.
  public ClusterWriter(Store store, String url, String secret, Consumer<String> messages) {
    this(store, url, secret, node -> ClusterClient.ofWriter(node, secret), messages);
  }

  /// The same, with another way to reach the node at a URL.
  ClusterWriter(
      Store store,
      String url,
      String secret,
      Function<String, Publisher.Target> targets,
      Consumer<String> messages) {
    store.claim();
    this.store = store;
    this.messages = messages;
    this.links = new Links(ClusterKeys.derive(secret));
    this.shipper = new Shipper(store, links);
    this.chores = new Chores(messages);
    try {
      this.finder = new NodeFinder(store.directory(), url, targets, links);
      introduce();
    } catch (RuntimeException e) {
      links.close();
      throw e;
    }
    this.charge = new Charge(links, finder.identity());
    this.republisher = new Republisher(shipper, finder, targets, chores, messages);
    Acknowledgements acknowledgements = new Acknowledgements(shipper, links, this::trouble);
    store.subscribe(acknowledgements);
    chores.repeat(BEAT_MILLIS, () -> links.beat(charge.heartbeat()));
    chores.repeat(2 * BEAT_MILLIS, finder::pass);
    chores.repeat(LOOK_MILLIS, this::keepCharge);
    chores.repeat(LOOK_MILLIS, this::keepEdition);
    awaitStart(acknowledgements);
    chores.repeat(BEAT_MILLIS, this::reportTrouble);
  }

  private void introduce() {
    try {
      finder.introduce();
    } catch (IOException | UnavailableException e) {
      messages.accept(e.getMessage() + ". Trying again");
    }
  }

  private void awaitStart(Acknowledgements acknowledgements) {
    long start = System.nanoTime();
    while (!shipper.isRunning()
        && (trouble().isEmpty() || System.nanoTime() - start < STARTING_NANOS)
        && chores.pause(20)) {
      Optional<String> end = charge.end();
      if (end.isPresent()) {
        close();
        store.subscribe(Subscriber.NONE);
        throw new KindredException(end.get());
      }
    }
    try (Snapshot snapshot = store.snapshot()) {
      if (shipper.isRunning()) {
        acknowledgements.await(Store.commitsIn(snapshot));
      }
    } catch (UnconfirmedWriteException _) {
      // The trouble is reported, and the nodes are sent the store when they are back.
    }
  }

  private void keepCharge() {
    charge
        .renew()
        .ifPresent(
            furthest -> {
              republisher.inherit(furthest.edition());
              shipper.open(furthest.logged().firstOf(charge.term()));
            });
  }

  private void keepEdition() throws IOException {
    // Until a node has reported, the partitions and backups to publish with are not known.
    if (charge.heartbeat().isPresent()
        && links.hasMajority()
        && !finder.report().members().isEmpty()) {
      republisher.pass();
    } else {
      republisher.rest();
    }
  }

  private void reportTrouble() {
    Optional<String> now = trouble();
    if (now.isPresent() != lastTrouble.isPresent() && !chores.isClosing()) {
      messages.accept(now.map("Writes are refused. "::concat).orElse("Writes are taken again"));
    }
    lastTrouble = now;
  }

  /// Why writes are refused now. It never waits.
  public Optional<String> trouble() {
    return charge
        .end()
        .or(links::shortage)
        .or(
            () ->
                charge.term() == 0
                    ? Optional.of("This writer is still taking charge")
                    : republisher.trouble());
  }

  /// Tells the nodes where to send the writes that reach them.
  ///
  /// @param listening a wildcard stands for the address by which this machine reaches the cluster
  /// @param certificate the PEM with which it serves TLS, or nothing
  public void announce(InetSocketAddress listening, String certificate) {
    InetAddress host = listening.getAddress();
    try {
      InetAddress outward = finder.ownAddress();
      if (host.isLoopbackAddress() && !outward.isLoopbackAddress()) {
        messages.accept(
            "Warning: nodes on other machines cannot pass writes on to a writer that listens on loopback (--host)");
      }
      host = host.isAnyLocalAddress() ? outward : host;
    } catch (IOException e) {
      messages.accept(
          "Warning: no route to the cluster is known, so give this machine's address as --host");
    }
    String name = host.getHostAddress();
    charge.announce(
        (certificate.isEmpty() ? "http://" : "https://")
            + (name.contains(":") ? "[" + name + "]" : name)
            + ":"
            + listening.getPort(),
        certificate);
  }

  @Override
  public Report lastReport() {
    return finder.report().ofWriter(charge.url(), trouble().orElse(null), finder.isHeard());
  }

  /// Stops writing to the cluster. The store refuses further commits, and stays the caller's to
  /// close.
  @Override
  public void close() {
    chores.close();
    charge.resign();
    shipper.close();
    links.close();
  }
}
