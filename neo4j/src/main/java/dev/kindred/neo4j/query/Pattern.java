package dev.kindred.neo4j.query;

import dev.kindred.propertygraph.graph.Labels;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/// What a query's first MATCH clauses ask for, as one connected pattern. Its nodes and hops are its
/// *elements*, and a set of them is the bits of a `long`.
///
/// @param conditions those written, and those that keep the relationships of one MATCH apart
/// @param kept the elements that the rest of the query reads
/// @param weighted whether the rest can take one row and its weight in place of equal rows
/// @param prefix what no name in the query starts with
public record Pattern(
    List<Node> nodes,
    List<Hop> hops,
    List<Condition> conditions,
    long kept,
    boolean weighted,
    String prefix) {
  /// The most nodes, and the most hops.
  public static final int MOST = Integer.SIZE;

  /// A node, however often it is written.
  ///
  /// @param variable as Cypher writes it
  /// @param labels the conditions on its labels, which must all hold
  public record Node(String variable, List<Labels> labels) {}

  /// A relationship between two nodes.
  ///
  /// @param way as `start` sees it
  public record Hop(String variable, int start, int end, Way way) {
    public Way from(int node) {
      return node == start ? way : way.reverse();
    }

    public int beyond(int node) {
      return node == start ? end : start;
    }

    public long ends() {
      return nodeBit(start) | nodeBit(end);
    }
  }

  public static long nodeBit(int node) {
    return 1L << node;
  }

  public static long hopBit(int hop) {
    return 1L << (MOST + hop);
  }

  /// The numbers of the bits of some elements.
  public static IntStream each(long elements) {
    return BitSet.valueOf(new long[] {elements}).stream();
  }

  public long elements() {
    return (nodeBit(nodes.size()) - 1) | (((1L << hops.size()) - 1) << MOST);
  }

  /// The name that carries the weight of a row into the rest of the query.
  public String weight() {
    return prefix + "w";
  }

  public List<String> variables(long elements) {
    return each(elements)
        .mapToObj(bit -> bit < MOST ? nodes.get(bit).variable() : hops.get(bit - MOST).variable())
        .toList();
  }
}
