package dev.kindred.rpc;

import dev.kindred.rpc.wire.Call;
import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.KeptMessage;
import dev.kindred.rpc.writer.Links;
import dev.kindred.store.KindredException;
import dev.kindred.store.file.Disk;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// Keeps a writer in touch with the nodes, whose ports change when they restart. It asks those that
/// it reaches, and if they are too few, every URL that a node has had. The store's folder keeps
/// those URLs, with the identity by which the cluster knows the store.
final class NodeFinder {
  private final String given;
  private final Function<String, Publisher.Target> nodes;
  private final Links links;
  private final KeptMessage file;
  private final String identity;
  private final Set<String> asking = ConcurrentHashMap.newKeySet();

  /// Each member's URL, by its name.
  private volatile Map<String, String> urls;

  private volatile Report report = Report.NONE;
  private volatile boolean isHeard;

  NodeFinder(Path store, String given, Function<String, Publisher.Target> nodes, Links links) {
    this.given = given;
    this.nodes = nodes;
    this.links = links;
    this.file =
        new KeptMessage(
            Disk.local(),
            store.resolve("cluster"),
            "Delete it, and run kindred publish once before you start the writer");
    Optional<Decoder> kept = file.read();
    this.identity = kept.map(Decoder::text).orElseGet(() -> UUID.randomUUID().toString());
    this.urls =
        kept.stream()
            .flatMap(in -> in.each(() -> Map.entry(in.text(), in.text())).stream())
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    if (kept.isEmpty()) {
      save(urls);
    }
  }

  String identity() {
    return identity;
  }

  /// What the largest side of the cluster last said of itself.
  Report report() {
    return report;
  }

  /// Whether any node answered when they were last asked, so that [#report] is fresh.
  boolean isHeard() {
    return isHeard;
  }

  /// Asks the node whose URL was given. One that refuses the secret, or is no node, throws.
  void introduce() throws IOException {
    ask(given);
  }

  void pass() {
    List<Report> reports =
        links.ask(Call.REPORT.about(0)).stream().map(reply -> Report.parse(reply.text())).toList();
    List<InetSocketAddress> addresses = reports.stream().flatMap(NodeFinder::addresses).toList();
    links.add(addresses);
    reports.stream()
        .max(Comparator.comparingInt(each -> each.members().size()))
        .ifPresent(this::note);
    isHeard = !reports.isEmpty();
    if (links.hasMajority()) {
      links.prune(addresses);
    } else {
      Stream.concat(Stream.of(given), urls.values().stream())
          .filter(asking::add)
          .forEach(this::askAside);
    }
  }

  /// The URLs through which a generation may be published: the one that was given first.
  List<String> targets() {
    List<String> answering =
        report.members().stream()
            .filter(member -> member.answers() && !member.url().isEmpty())
            .map(Report.Member::url)
            .toList();
    // The given one may be that of a proxy, of which nothing is known.
    return Stream.concat(
            Stream.of(given).filter(url -> answering.contains(url) || !urls.containsValue(url)),
            answering.stream())
        .distinct()
        .toList();
  }

  /// An address by which a node can reach this machine.
  InetAddress ownAddress() throws IOException {
    // Connecting a datagram socket chooses a route, and sends nothing.
    try (DatagramSocket socket = new DatagramSocket()) {
      socket.connect(InetAddress.getByName(URI.create(given).getHost()), 1);
      return socket.getLocalAddress();
    }
  }

  private void askAside(String url) {
    Thread.startVirtualThread(
        () -> {
          try {
            ask(url);
          } catch (IOException | KindredException _) {
            // That no majority answers is reported with each write.
          } finally {
            asking.remove(url);
          }
        });
  }

  private void ask(String url) throws IOException {
    try (Publisher.Target client = nodes.apply(url)) {
      Report found = client.report();
      if (found.members().stream().anyMatch(member -> member.dataPort() == 0)) {
        throw new KindredException(url + " is a node of an older release, which takes no writer");
      }
      links.add(addresses(found).toList());
    }
  }

  private void note(Report latest) {
    report = latest;
    Map<String, String> known = new HashMap<>(urls);
    known
        .keySet()
        .retainAll(
            Stream.concat(
                    latest.absent().stream(), latest.members().stream().map(Report.Member::name))
                .toList());
    latest.members().stream()
        .filter(member -> !member.url().isEmpty())
        .forEach(member -> known.put(member.name(), member.url()));
    if (!known.equals(urls)) {
      save(known);
      urls = known;
    }
  }

  private void save(Map<String, String> known) {
    file.write(
        out ->
            out.text(identity)
                .each(known.entrySet(), url -> out.text(url.getKey()).text(url.getValue())));
  }

  private static Stream<InetSocketAddress> addresses(Report report) {
    return report.members().stream()
        .map(member -> new InetSocketAddress(member.dataHost(), member.dataPort()));
  }
}
