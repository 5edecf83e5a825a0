package dev.kindred.neo4j.statistics;

import dev.kindred.neo4j.query.Way;
import dev.kindred.propertygraph.graph.Labels;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/// What `analyze` counted in a Neo4j database. A label set is known by its place in `labelSets`.
///
/// @param complete whether every node and relationship was counted, so that a label set or a link
///   that is absent here was absent there
public record Statistics(
    boolean complete,
    List<LabelSet> labelSets,
    List<Link> links,
    List<Triangle> triangles,
    List<Implication> implications,
    List<Index> indexes) {

  /// The nodes that have exactly some labels, which are one kind to the optimizer.
  ///
  /// @param values about how many distinct values each of their properties has
  /// @param wedges for each arm, and each arm up to that one, the pairs of a relationship of the
  ///   one and of the other that meet in a node. Skewed degrees make them more than averages
  ///   predict.
  public record LabelSet(
      List<String> labels,
      long nodes,
      Map<String, Long> values,
      List<Arm> arms,
      List<List<Long>> wedges) {
    public boolean meets(List<Labels> conditions) {
      return conditions.stream().allMatch(each -> each.holds(labels::contains, !labels.isEmpty()));
    }
  }

  /// The relationships of one type and direction at the nodes of a label set.
  ///
  /// @param nodes those that have any
  public record Arm(String type, boolean outgoing, long nodes, long relationships) {}

  /// The relationships of one type from one label set to another.
  public record Link(int start, String type, int end, long relationships) {}

  /// Three label sets, and the type that joins each to the next in either direction. Of `wedges`
  /// paths through the three, `closed` relationships led from the last node back to the first.
  public record Triangle(List<Integer> labelSets, List<String> types, long wedges, long closed) {}

  /// Every relationship of a type had a label at its start, or at its end. This is never sampled.
  public record Implication(String type, boolean atStart, String label) {}

  /// An index whose first property is `property`, of the nodes with a label or the relationships of
  /// a type.
  public record Index(boolean ofNodes, String name, String property) {}

  /// The links that a way takes from some label set, each turned so that it starts there. One
  /// within a label set comes twice if the way has both directions.
  public List<Link> along(Way way) {
    List<Link> found = new ArrayList<>();
    for (Link link : links) {
      if (way.has(link.type(), true)) {
        found.add(link);
      }
      if (way.has(link.type(), false)) {
        found.add(
            new Link(
                /* start= */ link.end(),
                link.type(),
                /* end= */ link.start(),
                link.relationships()));
      }
    }
    return found;
  }

  /// The places of the label sets that meet some conditions.
  public BitSet meeting(List<Labels> conditions) {
    BitSet found = new BitSet();
    for (int set = 0; set < labelSets.size(); set++) {
      found.set(set, labelSets.get(set).meets(conditions));
    }
    return found;
  }

  public double nodes(BitSet sets) {
    return sets.stream().mapToDouble(set -> (double) labelSets.get(set).nodes()).sum();
  }
}
