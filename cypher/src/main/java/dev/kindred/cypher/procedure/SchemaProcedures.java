package dev.kindred.cypher.procedure;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.census.Inventory;
import dev.kindred.propertygraph.census.NodeProfiles;
import dev.kindred.propertygraph.census.Profile;
import dev.kindred.propertygraph.census.Relationships;
import dev.kindred.propertygraph.graph.Declarations;
import dev.kindred.propertygraph.graph.Diagram;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// The procedures that tell what the graph has as a whole.
final class SchemaProcedures {
  private static final String PROPERTY =
      "propertyName STRING, propertyTypes LIST<STRING>, mandatory BOOLEAN";

  private SchemaProcedures() {}

  static List<Procedure> all() {
    return List.of(
        names("db.labels", "label", "labels", Inventory::labels),
        names("db.relationshipTypes", "relationshipType", "relationship types", Inventory::types),
        names("db.propertyKeys", "propertyKey", "property keys", Inventory::keys),
        BuiltIns.table(
            "db.schema.visualization",
            "Gives a node for each label, and the relationships that join nodes with those labels.",
            "nodes LIST<NODE>, relationships LIST<RELATIONSHIP>",
            SchemaProcedures::visualization),
        BuiltIns.table(
            "db.schema.nodeTypeProperties",
            "Lists the properties of the nodes that have each set of labels.",
            "nodeType STRING, nodeLabels LIST<STRING>, " + PROPERTY,
            (graph, evaluation) ->
                rows(
                    NodeProfiles.of(graph, evaluation),
                    labels -> Rows.of(typeName(labels), labels))),
        BuiltIns.table(
            "db.schema.relTypeProperties",
            "Lists the properties of the relationships of each type.",
            "relType STRING, " + PROPERTY,
            (graph, evaluation) ->
                rows(
                    new Relationships(graph, evaluation).profiles(),
                    type -> Rows.of(typeName(List.of(type))))));
  }

  private static Procedure names(
      String name, String column, String plural, Function<Inventory, List<String>> names) {
    return BuiltIns.table(
        name,
        "Lists the " + plural + " that are in use.",
        column + " STRING",
        (graph, evaluation) ->
            names.apply(new Inventory(graph, evaluation)).stream().map(Rows::of).toList());
  }

  private static List<List<Value>> visualization(PropertyGraph graph, Evaluation evaluation) {
    return List.of(
        Rows.of(
            new Inventory(graph, evaluation).labels().stream().map(Diagram::node).toList(),
            new Relationships(graph, evaluation)
                .links().stream()
                    .map(
                        link ->
                            new Value.Relationship(
                                new Term.TripleTerm(
                                    Diagram.node(link.from()).term(),
                                    link.type(),
                                    Diagram.node(link.to()).term()),
                                null))
                    .toList()));
  }

  /// A row for each property of each owner, and one for an owner that has none.
  private static <T> List<List<Value>> rows(
      Map<T, List<Profile.Property>> profiles, Function<T, List<Value>> ownerColumns) {
    List<List<Value>> rows = new ArrayList<>();
    profiles.forEach(
        (owner, properties) -> {
          List<List<Value>> ends =
              properties.isEmpty()
                  ? List.of(Rows.of(null, null, false))
                  : properties.stream()
                      .map(each -> Rows.of(each.key(), each.types(), each.isMandatory()))
                      .toList();
          ends.forEach(
              end ->
                  rows.add(
                      Stream.concat(ownerColumns.apply(owner).stream(), end.stream()).toList()));
        });
    return rows;
  }

  private static String typeName(List<String> names) {
    return names.stream()
        .map(name -> ":" + Declarations.quoted(name))
        .collect(Collectors.joining());
  }
}
