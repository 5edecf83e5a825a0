package dev.kindred.cypher.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.AddPropContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CallClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CreateClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.DeleteClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.DynamicPropertyExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.LoadCSVClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MatchClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MergeClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.NodeLabelsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.OrderItemContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PatternListContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PropertyExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RegularQueryContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RemoveClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RemoveDynamicPropContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RemoveItemContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RemoveLabelsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RemovePropContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnBodyContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnItemContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetDynamicPropContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetItemContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetLabelsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetPropContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetPropsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SingleQueryContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SubqueryClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.UnwindClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.VariableContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.WhereClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.WithClauseContext;

/// Makes clauses of the parse tree, and checks the order that they come in.
final class ClauseReader {
  private ClauseReader() {}

  /// A query, which if it is `whole` must return something or change something.
  static QueryTree query(RegularQueryContext query, boolean whole) {
    if (!query.ALL().isEmpty() && query.ALL().size() < query.UNION().size()) {
      throw Tokens.error(query, "UNION and UNION ALL cannot be mixed");
    }
    List<List<Clause>> parts = new ArrayList<>();
    for (SingleQueryContext part : query.singleQuery()) {
      List<Clause> clauses = new ArrayList<>();
      for (ClauseContext written : part.clause()) {
        if (!clauses.isEmpty() && isReturn(clauses.getLast())) {
          throw Tokens.error(written, "nothing can follow RETURN");
        }
        clauses.add(clause(written));
      }
      if (whole
          && !isReturn(clauses.getLast())
          && !(clauses.getLast() instanceof Clause.Invocation call && call.ends())
          && !(clauses.getLast() instanceof Clause.Update)) {
        throw Tokens.error(part.clause().getLast(), "a query ends with RETURN or with a change");
      }
      parts.add(clauses);
    }
    QueryTree tree = new QueryTree(parts, query.ALL().size() == query.UNION().size());
    if (!whole && tree.writes()) {
      throw Tokens.error(query, "a subquery in an expression cannot change the graph");
    }
    if (parts.size() > 1 && tree.writes()) {
      throw Tokens.unsupported(query, "A UNION that changes the graph");
    }
    return tree;
  }

  static Clause.Match match(
      boolean optional, PatternListContext patterns, @Nullable WhereClauseContext where) {
    return new Clause.Match(
        optional, patterns.pattern().stream().map(PatternReader::path).toList(), condition(where));
  }

  private static boolean isReturn(Clause clause) {
    return clause instanceof Clause.Projection projection && projection.last();
  }

  private static Clause clause(ClauseContext clause) {
    return switch (clause.getChild(0)) {
      case MatchClauseContext match -> {
        Tokens.refuse(match.matchMode(), "A match mode");
        Tokens.refuse(match.hint(0), "A USING hint");
        yield match(match.OPTIONAL() != null, match.patternList(), match.whereClause());
      }
      case UnwindClauseContext unwind ->
          new Clause.Unwind(
              ExpressionReader.read(unwind.expression()), Tokens.name(unwind.variable()));
      case WithClauseContext with ->
          projection(false, with.returnBody(), condition(with.whereClause()));
      case ReturnClauseContext last -> projection(true, last.returnBody(), Expr.Literal.TRUE);
      case CreateClauseContext create ->
          new Clause.Create(
              create.patternList().pattern().stream().map(PatternReader::path).toList());
      case MergeClauseContext merge ->
          new Clause.Merge(
              PatternReader.path(merge.pattern()), actions(merge, true), actions(merge, false));
      case SetClauseContext set ->
          new Clause.Assign(set.setItem().stream().map(ClauseReader::set).toList());
      case RemoveClauseContext remove ->
          new Clause.Assign(remove.removeItem().stream().map(ClauseReader::remove).toList());
      case DeleteClauseContext delete ->
          new Clause.Delete(delete.DETACH() != null, ExpressionReader.readAll(delete.expression()));
      case CallClauseContext call -> CallReader.inQuery(call);
      case SubqueryClauseContext _ -> throw Tokens.unsupported(clause, "CALL of a subquery");
      case LoadCSVClauseContext _ -> throw Tokens.unsupported(clause, "LOAD CSV");
      default ->
          throw Tokens.unsupported(
              clause, "The clause " + clause.start.getText().toUpperCase(Locale.ROOT));
    };
  }

  static Expr condition(@Nullable WhereClauseContext where) {
    return ExpressionReader.readOr(where == null ? null : where.expression(), Expr.Literal.TRUE);
  }

  static Clause projection(boolean last, ReturnBodyContext body, Expr condition) {
    List<Clause.Item> items = new ArrayList<>();
    for (ReturnItemContext item : body.returnItems().returnItem()) {
      Expr value = ExpressionReader.read(item.expression());
      if (item.variable() == null && !last && !(value instanceof Expr.Name)) {
        throw Tokens.error(item, "an expression in WITH needs a name, given with AS");
      }
      String unnamed = value instanceof Expr.Name(String name) ? name : Tokens.source(item);
      items.add(
          new Clause.Item(item.variable() == null ? unnamed : Tokens.name(item.variable()), value));
    }
    List<OrderItemContext> order = body.orderBy() == null ? List.of() : body.orderBy().orderItem();
    return new Clause.Projection(
        last,
        body.DISTINCT() != null,
        body.returnItems().TIMES() != null,
        items,
        order.stream()
            .map(
                item ->
                    new Clause.SortItem(
                        ExpressionReader.read(item.expression()), item.descToken() != null))
            .toList(),
        body.skip() == null ? null : ExpressionReader.read(body.skip().expression()),
        body.limit() == null ? null : ExpressionReader.read(body.limit().expression()),
        condition);
  }

  private static List<Clause.Assignment> actions(MergeClauseContext merge, boolean onCreate) {
    return merge.mergeAction().stream()
        .filter(action -> (action.CREATE() != null) == onCreate)
        .flatMap(action -> action.setClause().setItem().stream())
        .map(ClauseReader::set)
        .toList();
  }

  private static Clause.Assignment set(SetItemContext item) {
    return switch (item) {
      case SetPropContext set ->
          property(set.propertyExpression(), ExpressionReader.read(set.expression()));
      case SetDynamicPropContext set ->
          property(set.dynamicPropertyExpression(), ExpressionReader.read(set.expression()));
      case SetPropsContext set ->
          new Clause.SetProperties(
              name(set.variable()), ExpressionReader.read(set.expression()), false);
      case AddPropContext set ->
          new Clause.SetProperties(
              name(set.variable()), ExpressionReader.read(set.expression()), true);
      case SetLabelsContext set -> labels(set.variable(), set.nodeLabels(), true);
      default -> throw Tokens.unsupported(item, "SET with IS");
    };
  }

  private static Clause.Assignment remove(RemoveItemContext item) {
    return switch (item) {
      case RemovePropContext remove -> property(remove.propertyExpression(), Expr.Literal.NULL);
      case RemoveDynamicPropContext remove ->
          property(remove.dynamicPropertyExpression(), Expr.Literal.NULL);
      case RemoveLabelsContext remove -> labels(remove.variable(), remove.nodeLabels(), false);
      default -> throw Tokens.unsupported(item, "REMOVE with IS");
    };
  }

  private static Clause.Assignment property(PropertyExpressionContext property, Expr value) {
    Expr target = ExpressionReader.atom(property.expression1());
    List<Expr> keys =
        property.property().stream()
            .map(key -> ExpressionReader.key(key.propertyKeyName()))
            .toList();
    for (Expr key : keys.subList(0, keys.size() - 1)) {
      target = Operator.PROPERTY.of(target, key);
    }
    return new Clause.SetProperty(target, keys.getLast(), value);
  }

  private static Clause.Assignment property(DynamicPropertyExpressionContext property, Expr value) {
    return new Clause.SetProperty(
        ExpressionReader.atom(property.expression1()),
        ExpressionReader.read(property.dynamicProperty().expression()),
        value);
  }

  private static Clause.Assignment labels(
      VariableContext node, NodeLabelsContext labels, boolean present) {
    Tokens.refuse(labels.dynamicLabelType(0), "A dynamic label");
    return new Clause.SetLabels(
        name(node),
        labels.labelType().stream().map(label -> Tokens.name(label.symbolicNameString())).toList(),
        present);
  }

  private static Expr name(VariableContext variable) {
    return new Expr.Name(Tokens.name(variable));
  }
}
