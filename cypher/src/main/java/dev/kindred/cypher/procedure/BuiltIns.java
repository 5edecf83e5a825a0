package dev.kindred.cypher.procedure;

import dev.kindred.algebra.Evaluation;
import dev.kindred.cypher.procedure.Procedure.Field;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.constraint.Declaration;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/// The procedures that drivers, shells and scripts expect of a Neo4j server.
public final class BuiltIns {
  /// The name by which Neo4j's clients know the one database.
  static final String DATABASE = "neo4j";

  static final String ALIAS = "kindred";

  /// The release of Neo4j whose Cypher this is. Clients choose their statements by it.
  public static final String VERSION = "5.26.0";

  private static final Field TIMEOUT = new Field("timeOutSeconds", "INTEGER", new Value.Whole(300));
  private static final Field INDEX = new Field("indexName", "STRING", null);
  private static final String NOTHING = "Does nothing, since the indexes are always up to date.";

  static final List<Procedure> ALL =
      Stream.concat(
              Stream.concat(SchemaProcedures.all().stream(), FullTextProcedures.all().stream()),
              Stream.of(
                  table(
                      "db.ping",
                      "Returns true, which shows that the connection works.",
                      "success BOOLEAN",
                      (_, _) -> List.of(Rows.of(true))),
                  table(
                      "db.info",
                      "Names the database.",
                      "id STRING, name STRING, creationDate STRING",
                      (_, _) -> List.of(Rows.of(DATABASE, DATABASE, null))),
                  table(
                      "dbms.components",
                      "Gives the release of Neo4j with which Kindred is compatible.",
                      "name STRING, versions LIST<STRING>, edition STRING",
                      (_, _) -> List.of(Rows.of("Neo4j Kernel", List.of(VERSION), "community"))),
                  idle("db.awaitIndexes", List.of(TIMEOUT)),
                  idle("db.prepareForReplanning", List.of(TIMEOUT)),
                  idle("db.resampleOutdatedIndexes", List.of()),
                  onIndex("db.awaitIndex", List.of(INDEX, TIMEOUT)),
                  onIndex("db.resampleIndex", List.of(INDEX))))
          .toList();

  private BuiltIns() {}

  /// A procedure that takes no arguments.
  static Procedure table(
      String name,
      String description,
      String columns,
      BiFunction<PropertyGraph, Evaluation, List<List<Value>>> rows) {
    return new Procedure(
        name,
        description,
        List.of(),
        Field.all(columns),
        (_, graph, evaluation) -> rows.apply(graph, evaluation));
  }

  private static Procedure onIndex(String name, List<Field> inputs) {
    return new Procedure(
        name,
        "Fails if there is no such index. " + NOTHING,
        inputs,
        List.of(),
        (arguments, graph, _) -> {
          String wanted = arguments.getFirst() instanceof Value.Text(String text) ? text : "null";
          if (Declaration.all(graph.graph().metadata()).stream()
              .noneMatch(each -> each.name().equals(wanted) && SchemaListings.isIndex(each))) {
            throw new StatementException(
                StatementException.Reason.INDEX_NOT_FOUND, "There is no index `" + wanted + "`");
          }
          return List.of();
        });
  }

  static Procedure idle(String name, List<Field> inputs) {
    return new Procedure(name, NOTHING, inputs, List.of(), (_, _, _) -> List.of());
  }
}
