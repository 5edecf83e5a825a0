package dev.kindred.cli.faults;

import java.io.IOException;
import java.util.List;

/// How the hosts are joined. It is made inside a [Sandbox].
sealed interface Network {
  String address(Host host);

  /// What goes before a command to run it on a host.
  List<String> prefix(Host host);

  record Loopback() implements Network {
    @Override
    public String address(Host host) {
      return "127.0.0.1";
    }

    @Override
    public List<String> prefix(Host host) {
      return List.of();
    }
  }

  /// A namespace for each host, on a bridge in the sandbox's own. Cuts drop packets that the bridge
  /// passes between hosts, so the clients, which have the bridge's address, still reach them all.
  final class Bridged implements Network {
    /// Reserved for documentation by RFC 5737.
    private static final String SUBNET = "198.51.100.";

    Bridged() throws IOException, InterruptedException {
      // The namespaces' names are files under /run, which this keeps within the sandbox.
      Sandbox.execute("mount", "-t", "tmpfs", "names", "/run");
      ip("link add name hub address 02:00:00:00:00:01 up type bridge");
      ip("address add " + SUBNET + "254/24 dev hub");
      for (Host host : Host.ALL) {
        ip("netns add " + host);
        ip("link add name " + host + " type veth peer name wire netns " + host);
        ip("link set dev " + host + " master hub up");
        ip("-n " + host + " address add " + address(host) + "/24 dev wire");
        ip("-n " + host + " link set dev wire up");
        ip("-n " + host + " link set dev lo up");
      }
      Sandbox.execute(
          "nft",
          "add table bridge cuts; add chain bridge cuts links { type filter hook forward priority 0; }");
    }

    @Override
    public String address(Host host) {
      return SUBNET + (host.ordinal() + 1);
    }

    @Override
    public List<String> prefix(Host host) {
      return List.of(Sandbox.program("ip"), "netns", "exec", host.name());
    }

    /// Silently drops what one host sends to another.
    void drop(Host from, Host to) throws IOException, InterruptedException {
      Sandbox.execute(
          "nft",
          "add rule bridge cuts links ip saddr %s ip daddr %s drop"
              .formatted(address(from), address(to)));
    }

    /// Cuts some hosts off from all the others.
    void separate(List<Host> side) throws IOException, InterruptedException {
      for (Host inside : side) {
        for (Host outside : Host.ALL) {
          if (!side.contains(outside)) {
            drop(inside, outside);
            drop(outside, inside);
          }
        }
      }
    }

    void mend() throws IOException, InterruptedException {
      Sandbox.execute("nft", "flush chain bridge cuts links");
    }

    private static void ip(String arguments) throws IOException, InterruptedException {
      Sandbox.execute(("ip " + arguments).split(" ", -1));
    }
  }
}
