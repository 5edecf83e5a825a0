package dev.kindred.cypher.procedure;

import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.procedure.Procedure.Field;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A table that SHOW lists, with Neo4j's columns. Those that mean nothing here are null.
///
/// @param usualColumns those that are shown without YIELD
public record Listing(Procedure table, List<String> usualColumns) {
  private static final String ROLES_AND_AGE =
      "rolesExecution LIST<STRING>, rolesBoostedExecution LIST<STRING>, isDeprecated BOOLEAN, "
          + "deprecatedBy STRING";

  /// A table whose usual columns come first.
  ///
  /// @param count how many of the first columns are the usual ones
  static Listing of(Procedure table, int count) {
    return new Listing(table, table.columns().subList(0, count));
  }

  /// The built-in functions, or else those that users have defined, of which there are none.
  public static Listing functions(boolean builtIn) {
    return of(
        BuiltIns.table(
            "functions",
            "",
            "name STRING, category STRING, description STRING, signature STRING, isBuiltIn BOOLEAN, "
                + "argumentDescription LIST<MAP>, returnDescription STRING, aggregating BOOLEAN, "
                + ROLES_AND_AGE,
            (_, _) ->
                builtIn ? Functions.listings().stream().map(Listing::row).toList() : List.of()),
        3);
  }

  public static Listing procedures(Procedures procedures) {
    return of(
        BuiltIns.table(
            "procedures",
            "",
            "name STRING, description STRING, mode STRING, worksOnSystem BOOLEAN, signature STRING, "
                + "argumentDescription LIST<MAP>, returnDescription LIST<MAP>, admin BOOLEAN, "
                + ROLES_AND_AGE
                + ", option MAP",
            (_, _) ->
                procedures
                    .all()
                    .sorted(Comparator.comparing(Procedure::name))
                    .map(Listing::row)
                    .toList()),
        4);
  }

  /// The one database, unless the table's argument is neither null nor one of its names.
  ///
  /// @param saysIfDefault whether it has the columns `default` and `home`
  public static Listing databases(boolean saysIfDefault) {
    List<Field> columns = new ArrayList<>();
    List<String> usual = new ArrayList<>();
    List<Value> row = new ArrayList<>();
    record Column(String field, boolean isUsual, @Nullable Object value) {}
    for (Column column :
        List.of(
            new Column("name STRING", true, BuiltIns.DATABASE),
            new Column("type STRING", true, "standard"),
            new Column("aliases LIST<STRING>", true, List.of(BuiltIns.ALIAS)),
            new Column("access STRING", true, "read-write"),
            new Column("databaseID STRING", false, BuiltIns.DATABASE),
            new Column("serverID STRING", false, null),
            new Column("address STRING", true, null),
            new Column("role STRING", true, "primary"),
            new Column("writer BOOLEAN", true, true),
            new Column("requestedStatus STRING", true, "online"),
            new Column("currentStatus STRING", true, "online"),
            new Column("statusMessage STRING", true, ""),
            new Column("default BOOLEAN", true, true),
            new Column("home BOOLEAN", true, true),
            new Column("currentPrimariesCount INTEGER", false, 1),
            new Column("currentSecondariesCount INTEGER", false, 0),
            new Column("requestedPrimariesCount INTEGER", false, null),
            new Column("requestedSecondariesCount INTEGER", false, null),
            new Column("creationTime ZONED DATETIME", false, null),
            new Column("lastStartTime ZONED DATETIME", false, null),
            new Column("lastStopTime ZONED DATETIME", false, null),
            new Column("store STRING", false, null),
            new Column("lastCommittedTxn INTEGER", false, null),
            new Column("replicationLag INTEGER", false, 0),
            new Column("constituents LIST<STRING>", true, List.of()),
            new Column("options MAP", false, Map.of()))) {
      Field field = Field.all(column.field()).getFirst();
      if (saysIfDefault || !List.of("default", "home").contains(field.name())) {
        columns.add(field);
        usual.addAll(column.isUsual() ? List.of(field.name()) : List.of());
        row.add(Rows.value(column.value()));
      }
    }
    return new Listing(
        new Procedure(
            "databases",
            "",
            Field.all("name STRING"),
            columns,
            (arguments, _, _) ->
                arguments.getFirst() instanceof Value.Text(String name)
                        && !name.equalsIgnoreCase(BuiltIns.DATABASE)
                        && !name.equalsIgnoreCase(BuiltIns.ALIAS)
                    ? List.of()
                    : List.of(row)),
        usual);
  }

  private static List<Value> row(Functions.Listing function) {
    String signature = function.signature();
    int end = signature.lastIndexOf(") :: ");
    return Rows.of(
        function.name(),
        function.category(),
        function.description(),
        signature,
        true,
        described(
            Field.all(
                signature
                    .substring(signature.indexOf('(') + 1, end)
                    .replaceAll("( = \\S+)? ::", ""))),
        signature.substring(end + ") :: ".length()),
        function.aggregates(),
        null,
        null,
        false,
        null);
  }

  private static List<Value> row(Procedure procedure) {
    return Rows.of(
        procedure.name(),
        procedure.description(),
        procedure.name().startsWith("dbms.") ? "DBMS" : "READ",
        true,
        procedure.signature(),
        described(procedure.inputs()),
        described(procedure.outputs()),
        false,
        null,
        null,
        false,
        null,
        Map.of("deprecated", false));
  }

  private static List<Map<String, Object>> described(List<Field> fields) {
    return fields.stream()
        .map(
            field ->
                Map.<String, Object>of(
                    "name",
                    field.name(),
                    "type",
                    field.typeName(),
                    "description",
                    "",
                    "isDeprecated",
                    false))
        .toList();
  }
}
