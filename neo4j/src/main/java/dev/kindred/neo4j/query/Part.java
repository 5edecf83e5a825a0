package dev.kindred.neo4j.query;

import static dev.kindred.neo4j.query.NotRewritableException.refuseIf;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.LimitContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.OrderByContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnBodyContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnItemContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SkipContext;

/// One part of a union: the [Pattern] of its first MATCH clauses, and what the later clauses need
/// of that.
public final class Part {
  private final List<ClauseContext> head;
  private final Edits edits = new Edits();
  private final Pattern pattern;
  private final boolean readsAll;
  private final @Nullable String firstSortKey;

  Part(List<ClauseContext> clauses, String prefix) {
    head =
        clauses.stream()
            .takeWhile(
                clause -> clause.matchClause() != null && clause.matchClause().OPTIONAL() == null)
            .toList();
    refuseIf(head.isEmpty(), "it does not start with MATCH");
    List<ClauseContext> rest = clauses.subList(head.size(), clauses.size());
    refuseIf(rest.isEmpty(), "it ends with MATCH");
    refuseOrderDependence(rest);
    // The first WITH or RETURN ends the scope of the pattern's variables, unless it keeps them all.
    int middle = (int) rest.stream().takeWhile(clause -> Trees.projection(clause) == null).count();
    List<ClauseContext> readers =
        new ArrayList<>(rest.subList(0, Math.min(middle + 1, rest.size())));
    ClauseContext projection = middle < rest.size() ? rest.get(middle) : null;
    readsAll = readers.stream().anyMatch(Trees::readsAll);
    MatchReader matches = new MatchReader(prefix);
    head.forEach(clause -> matches.read(clause.matchClause()));
    boolean weighted =
        projection != null
            && !readsAll
            && rest.subList(0, middle).stream()
                .allMatch(clause -> clause.matchClause() != null || clause.unwindClause() != null)
            && Aggregates.takeWeights(projection);
    if (weighted) {
      Aggregates.weigh(Objects.requireNonNull(projection), prefix + "w", edits);
      for (ClauseContext clause : rest.subList(0, middle)) {
        Set<String> others = variables(readers.stream().filter(other -> !other.equals(clause)));
        if (clause.matchClause() != null && matches.absorbOptional(clause.matchClause(), others)) {
          readers.remove(clause);
          edits.replace(clause, "");
        }
      }
    }
    pattern = matches.finish(readsAll ? null : variables(readers.stream()), weighted);
    firstSortKey =
        projection == null || weighted
            ? null
            : firstSortKey(Objects.requireNonNull(Trees.projection(projection)));
  }

  private static Set<String> variables(Stream<ClauseContext> clauses) {
    return clauses.flatMap(clause -> Trees.variables(clause).stream()).collect(Collectors.toSet());
  }

  /// Another plan gives rows in another order, which must not show in the values of the result.
  private static void refuseOrderDependence(List<ClauseContext> clauses) {
    for (ClauseContext clause : clauses) {
      refuseIf(Aggregates.collects(clause), "it collects rows that are in no order");
      if (!Trees.findOwn(clause, OrderByContext.class).isEmpty()) {
        return;
      }
      refuseIf(
          !Trees.findOwn(clause, LimitContext.class).isEmpty()
              || !Trees.findOwn(clause, SkipContext.class).isEmpty(),
          "it has SKIP or LIMIT without ORDER BY, so another plan would give other rows");
    }
  }

  private static @Nullable String firstSortKey(ReturnBodyContext body) {
    if (body.orderBy() == null || body.limit() == null) {
      return null;
    }
    ExpressionContext key = body.orderBy().orderItem(0).expression();
    ConditionReader.Property property =
        ConditionReader.property(
            body.returnItems().returnItem().stream()
                .filter(
                    item ->
                        item.variable() != null && item.variable().getText().equals(key.getText()))
                .map(ReturnItemContext::expression)
                .findFirst()
                .orElse(key));
    return property == null ? null : property.key();
  }

  public Pattern pattern() {
    return pattern;
  }

  /// The property by which the first few matches are chosen, if they are.
  public @Nullable String firstSortKey() {
    return firstSortKey;
  }

  /// What makes the query use some clauses that match its pattern.
  Edits edits(String clauses) {
    String scope = "";
    if (readsAll) {
      refuseIf(pattern.kept() == 0, "it has * and no variable");
      scope = "\nWITH " + String.join(", ", pattern.variables(pattern.kept()));
    }
    edits.replace(head.getFirst(), head.getLast(), clauses + scope + " ");
    return edits;
  }
}
