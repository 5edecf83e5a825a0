package dev.kindred.cypher.function;

import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.propertygraph.value.Value.Route;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Whole;

/// The functions of nodes, relationships and paths.
final class GraphFunctions {
  private GraphFunctions() {}

  static void addTo(Library library) {
    library.category("List");
    library.add(
        "labels(node :: NODE) :: LIST<STRING>",
        "A node's labels.",
        (given, context) ->
            Items.of(context.graph().labels((Node) given.getFirst()).stream().map(Text::new)));
    library.add(
        "keys(input :: NODE | RELATIONSHIP | MAP) :: LIST<STRING>",
        "The names of the properties or fields.",
        (given, context) ->
            Items.of(
                Functions.properties(given.getFirst(), context).values().keySet().stream()
                    .map(Text::new)));
    library.add(
        "nodes(path :: PATH) :: LIST<NODE>",
        "A path's nodes, in order.",
        (given, _) -> Items.of(((Route) given.getFirst()).nodes().stream()));
    library.add(
        "relationships(path :: PATH) :: LIST<RELATIONSHIP>",
        "A path's relationships, in order.",
        (given, _) -> Items.of(((Route) given.getFirst()).relationships().stream()));

    library.category("Scalar");
    library.add(
        "type(relationship :: RELATIONSHIP) :: STRING",
        "A relationship's type.",
        (given, context) -> new Text(context.graph().type((Relationship) given.getFirst())));
    library.add(
        "properties(input :: NODE | RELATIONSHIP | MAP) :: MAP",
        "All the properties, as a map.",
        (given, context) -> Functions.properties(given.getFirst(), context));
    library.add(
        "elementId(input :: NODE | RELATIONSHIP) :: STRING",
        "The name that identifies it in the store.",
        (given, _) -> new Text(Mapping.elementId((Entity) given.getFirst())));
    library.add(
        "id(input :: NODE | RELATIONSHIP) :: INTEGER",
        "A hash of its element id.",
        (given, _) -> new Whole(Functions.id(Mapping.elementId((Entity) given.getFirst()))));
    library.add(
        "startNode(relationship :: RELATIONSHIP) :: NODE",
        "The node that a relationship leaves.",
        (given, _) -> ((Relationship) given.getFirst()).start());
    library.add(
        "endNode(relationship :: RELATIONSHIP) :: NODE",
        "The node that a relationship points to.",
        (given, _) -> ((Relationship) given.getFirst()).end());
    library.add(
        "length(path :: PATH) :: INTEGER",
        "How many relationships a path has.",
        (given, _) -> new Whole(((Route) given.getFirst()).relationships().size()));
  }
}
