package dev.kindred.cli.faults;

import java.util.List;

/// One of the cluster's processes, and its place in the network.
enum Host {
  NODE1,
  NODE2,
  NODE3,
  WRITER;

  static final List<Host> NODES = List.of(NODE1, NODE2, NODE3);
  static final List<Host> ALL = List.of(values());

  int port() {
    return 21200 + ordinal();
  }

  int clusterPort() {
    return 21210 + ordinal();
  }
}
