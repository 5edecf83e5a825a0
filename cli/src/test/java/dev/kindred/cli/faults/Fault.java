package dev.kindred.cli.faults;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/// The kinds of fault. Each lasts for a random number of seconds in its range. Ignite gives a node
/// up after 6.
enum Fault {
  KILL_NODE(1, 8),
  STOP_NODE(1, 8),
  SHORT_PAUSE_NODE(1, 5),
  LONG_PAUSE_NODE(8, 15),
  ISOLATE_NODE(8, 20),
  KILL_WRITER(2, 8),
  STOP_WRITER(2, 8),
  SHORT_PAUSE_WRITER(2, 5),
  LONG_PAUSE_WRITER(8, 15),
  ISOLATE_WRITER(5, 20),
  /// Between two nodes, or between a node and the writer.
  CUT_LINK(3, 20),
  /// No node reaches another, and the writer stays with one of them.
  SPLIT_THREE_WAYS(8, 20),
  KILL_TWO_NODES(2, 10),
  KILL_ALL(1, 3),
  /// A node is killed and started again while the writer is down.
  RESTART_NODE_WITHOUT_WRITER(8, 15);

  private final int shortest;
  private final int longest;

  /// A fault that is in force.
  record Struck(List<Host> victims, Ending ending) {}

  interface Ending {
    void run() throws IOException, InterruptedException;
  }

  Fault(int shortest, int longest) {
    this.shortest = shortest;
    this.longest = longest;
  }

  int shortestMillis() {
    return shortest * 1000;
  }

  int millis(Random random) {
    return random.nextInt(shortest * 1000, longest * 1000);
  }

  /// Whether all the nodes are well, so that they must go on answering.
  boolean sparesTheNodes() {
    return switch (this) {
      case KILL_WRITER, STOP_WRITER, SHORT_PAUSE_WRITER, LONG_PAUSE_WRITER, ISOLATE_WRITER -> true;
      default -> false;
    };
  }

  /// Whether no write can reach a majority.
  boolean preventsWrites() {
    return sparesTheNodes()
        || switch (this) {
          case SPLIT_THREE_WAYS, KILL_TWO_NODES, KILL_ALL, RESTART_NODE_WITHOUT_WRITER -> true;
          default -> false;
        };
  }

  Struck strike(Processes processes, Network.Bridged network, Random random)
      throws IOException, InterruptedException {
    List<Host> nodes = new ArrayList<>(Host.NODES);
    Collections.shuffle(nodes, random);
    Host victim = sparesTheNodes() ? Host.WRITER : nodes.getFirst();
    return switch (this) {
      case KILL_NODE, KILL_WRITER -> kill(processes, List.of(victim));
      case KILL_TWO_NODES -> kill(processes, nodes.subList(0, 2));
      case KILL_ALL -> kill(processes, Host.ALL);
      case STOP_NODE, STOP_WRITER -> {
        processes.stop(victim);
        yield new Struck(List.of(victim), () -> processes.restart(victim));
      }
      case SHORT_PAUSE_NODE, LONG_PAUSE_NODE, SHORT_PAUSE_WRITER, LONG_PAUSE_WRITER -> {
        processes.signal(victim, "STOP");
        yield new Struck(List.of(victim), () -> processes.signal(victim, "CONT"));
      }
      case ISOLATE_NODE, ISOLATE_WRITER -> {
        network.separate(List.of(victim));
        yield new Struck(List.of(victim), network::mend);
      }
      case CUT_LINK -> {
        Host other = random.nextBoolean() ? Host.WRITER : nodes.get(1);
        network.drop(victim, other);
        network.drop(other, victim);
        yield new Struck(List.of(victim, other), network::mend);
      }
      case SPLIT_THREE_WAYS -> {
        network.separate(List.of(nodes.get(0)));
        network.separate(List.of(nodes.get(1)));
        yield new Struck(nodes.subList(0, 2), network::mend);
      }
      case RESTART_NODE_WITHOUT_WRITER -> {
        List<Host> victims = List.of(Host.WRITER, victim);
        processes.kill(victims);
        processes.restart(victim);
        yield new Struck(victims, () -> processes.restart(Host.WRITER));
      }
    };
  }

  private static Struck kill(Processes processes, List<Host> victims) throws InterruptedException {
    processes.kill(victims);
    return new Struck(
        victims,
        () -> {
          for (Host victim : victims) {
            processes.restart(victim);
          }
        });
  }
}
