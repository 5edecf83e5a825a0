package dev.kindred.cypher.procedure;

import dev.kindred.propertygraph.graph.Declarations;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.constraint.Declaration;
import dev.kindred.store.constraint.Declaration.Sort;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/// The tables of SHOW INDEXES and SHOW CONSTRAINTS. As in Neo4j, a uniqueness or key constraint is
/// also a range index of the same name.
public final class SchemaListings {
  private static final String SUBJECT =
      "entityType STRING, labelsOrTypes LIST<STRING>, properties LIST<STRING>, ";

  private SchemaListings() {}

  public static Listing indexes(Predicate<Declaration> wanted) {
    return Listing.of(
        table(
            "indexes",
            "id INTEGER, name STRING, state STRING, populationPercent FLOAT, type STRING, "
                + SUBJECT
                + "indexProvider STRING, owningConstraint STRING, lastRead ZONED DATETIME, "
                + "readCount INTEGER, trackedSince ZONED DATETIME, options MAP, "
                + "failureMessage STRING, createStatement STRING",
            wanted.and(SchemaListings::isIndex),
            SchemaListings::index),
        12);
  }

  public static Listing constraints(Predicate<Declaration> wanted) {
    return Listing.of(
        table(
            "constraints",
            "id INTEGER, name STRING, type STRING, "
                + SUBJECT
                + "ownedIndex STRING, propertyType STRING, options MAP, createStatement STRING",
            wanted.and(each -> each.sort().isConstraint()),
            SchemaListings::constraint),
        8);
  }

  static boolean isIndex(Declaration declaration) {
    return declaration.sort() != Sort.EXISTENCE;
  }

  private static Procedure table(
      String name,
      String columns,
      Predicate<Declaration> wanted,
      BiFunction<Integer, Declaration, List<Value>> row) {
    return BuiltIns.table(
        name,
        "",
        columns,
        (graph, _) -> {
          List<Declaration> all = Declaration.all(graph.graph().metadata());
          return IntStream.range(0, all.size())
              .filter(place -> wanted.test(all.get(place)))
              .mapToObj(place -> row.apply(place + 1, all.get(place)))
              .toList();
        });
  }

  private static List<Value> index(int id, Declaration index) {
    boolean isOwned = index.sort().isConstraint();
    return Rows.of(
        id,
        index.name(),
        "ONLINE",
        100.0,
        isOwned ? Sort.RANGE : index.sort(),
        entityType(index),
        index.owners().isEmpty() ? null : index.ownerNames(),
        index.owners().isEmpty() ? null : index.keyNames(),
        provider(index),
        isOwned ? index.name() : null,
        null,
        null,
        null,
        options(index),
        "",
        Declarations.statement(index));
  }

  private static List<Value> constraint(int id, Declaration constraint) {
    String entity = entityType(constraint);
    return Rows.of(
        id,
        constraint.name(),
        switch (constraint.sort()) {
          case UNIQUE -> constraint.onEdges() ? "RELATIONSHIP_UNIQUENESS" : "UNIQUENESS";
          case KEY -> entity + "_KEY";
          default -> entity + "_PROPERTY_EXISTENCE";
        },
        entity,
        constraint.ownerNames(),
        constraint.keyNames(),
        isIndex(constraint) ? constraint.name() : null,
        null,
        isIndex(constraint) ? options(constraint) : null,
        Declarations.statement(constraint));
  }

  private static String entityType(Declaration declaration) {
    return declaration.onEdges() ? "RELATIONSHIP" : "NODE";
  }

  private static String provider(Declaration index) {
    return switch (index.sort()) {
      case TEXT -> "text-2.0";
      case POINT -> "point-1.0";
      case LOOKUP -> "token-lookup-1.0";
      case FULLTEXT -> FullTextOptions.PROVIDER;
      default -> "range-1.0";
    };
  }

  private static Map<String, Object> options(Declaration index) {
    return Map.of(
        "indexConfig",
        index.sort() == Sort.FULLTEXT ? FullTextOptions.CONFIGURATION : Map.of(),
        "indexProvider",
        provider(index));
  }
}
