package dev.kindred.neo4j.query;

import dev.kindred.cypher.syntax.ParseTree;
import java.util.List;
import java.util.Objects;
import kindred.shaded.antlr.v4.runtime.ParserRuleContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CountStarContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.FunctionInvocationContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnBodyContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnItemContext;

/// Makes a WITH or a RETURN take rows with weights, each of which says how often its row occurs.
final class Aggregates {
  private static final String AGGREGATES = "count|sum|avg|min|max|collect.*|stdev.*|percentile.*";

  /// Any other function with a namespace is a plugin's, and may aggregate.
  private static final String BUILT_IN =
      "[^.]*|(date|(local)?(date)?time|duration|point|vector)\\..*";

  private Aggregates() {}

  /// Whether a clause makes a list of its rows, or may.
  static boolean collects(ClauseContext clause) {
    return calls(clause).stream()
        .map(Trees::function)
        .anyMatch(name -> name.matches("collect.*|.*\\.agg\\..*"));
  }

  /// Whether a clause counts its rows or ignores their repeats. A sum does neither: its floats
  /// would be rounded in another way.
  static boolean takeWeights(ClauseContext clause) {
    ReturnBodyContext body = Objects.requireNonNull(Trees.projection(clause));
    for (FunctionInvocationContext call : calls(clause)) {
      String name = Trees.function(call);
      boolean takes = name.matches("min|max") || call.DISTINCT() != null || isCount(call);
      if (!name.matches(BUILT_IN)
          || (name.matches(AGGREGATES) && !takes)
          || (isCount(call) && hasCounts(call.functionArgument(0)))) {
        return false;
      }
    }
    return body.DISTINCT() != null
        || hasCounts(body.returnItems())
        || calls(body.returnItems()).stream()
            .anyMatch(call -> Trees.function(call).matches(AGGREGATES));
  }

  /// Turns a clause's counts into sums of a weight. Its columns keep their names.
  static void weigh(ClauseContext clause, String weight, Edits edits) {
    for (CountStarContext count : Trees.findOwn(clause, CountStarContext.class)) {
      edits.replace(count, "sum(" + weight + ")");
    }
    for (FunctionInvocationContext call : calls(clause)) {
      if (isCount(call)) {
        String counted = ParseTree.source(call.functionArgument(0));
        edits.replace(
            call, "sum(CASE WHEN (" + counted + ") IS NULL THEN 0 ELSE " + weight + " END)");
      }
    }
    if (clause.returnClause() != null) {
      for (ReturnItemContext item : clause.returnClause().returnBody().returnItems().returnItem()) {
        if (item.variable() == null && hasCounts(item)) {
          String column = ParseTree.source(item);
          NotRewritableException.refuseIf(
              column.contains("\\"), "a column with a backslash has no name, given with AS");
          edits.append(item, " AS " + Names.quote(column));
        }
      }
    }
  }

  private static boolean hasCounts(ParserRuleContext part) {
    return !Trees.findOwn(part, CountStarContext.class).isEmpty()
        || calls(part).stream().anyMatch(Aggregates::isCount);
  }

  private static boolean isCount(FunctionInvocationContext call) {
    return Trees.function(call).equals("count")
        && call.DISTINCT() == null
        && call.functionArgument().size() == 1;
  }

  private static List<FunctionInvocationContext> calls(ParserRuleContext part) {
    return Trees.findOwn(part, FunctionInvocationContext.class);
  }
}
