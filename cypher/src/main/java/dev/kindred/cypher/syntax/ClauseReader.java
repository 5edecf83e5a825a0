package dev.kindred.cypher.syntax;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CallClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CreateClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.DeleteClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.FinishClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ForeachClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.GraphReferenceContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.InsertClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.LimitContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.LoadCSVClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MatchClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MergeClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.OrderByContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.OrderBySkipLimitClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PatternListContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RegularQueryContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RemoveClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnBodyContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnItemContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SingleQueryContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SkipContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SubqueryClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.UnwindClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.UseClauseContext;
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
    QueryTree tree =
        new QueryTree(
            query.singleQuery().stream().map(part -> part(part, whole)).toList(),
            query.ALL().size() == query.UNION().size());
    if (!whole && tree.writes()) {
      throw Tokens.error(query, "a subquery in an expression cannot change the graph");
    }
    if (!whole && tree.needsSteps()) {
      throw Tokens.unsupported(query, "LOAD CSV or IN TRANSACTIONS inside an expression");
    }
    if (tree.parts().size() > 1 && tree.hasTransactions()) {
      throw Tokens.error(query, "CALL { … } IN TRANSACTIONS cannot be in a UNION");
    }
    return tree;
  }

  private static List<Clause> part(SingleQueryContext part, boolean whole) {
    List<Clause> clauses = new ArrayList<>();
    boolean hasWritten = false;
    for (ClauseContext written : part.clause()) {
      Clause before = clauses.isEmpty() ? null : clauses.getLast();
      if (before instanceof Clause.Finish || (before != null && before.returns())) {
        throw Tokens.error(
            written, "nothing can follow " + (before.returns() ? "RETURN" : "FINISH"));
      }
      if (written.useClause() != null) {
        use(written.useClause(), clauses);
        continue;
      }
      Clause clause = clause(written);
      if (hasWritten && clause.hasTransactions()) {
        throw Tokens.error(written, "CALL { … } IN TRANSACTIONS cannot follow a change outside it");
      }
      hasWritten |= clause.writes() && !clause.hasTransactions();
      clauses.add(clause);
    }
    if (clauses.isEmpty() || (whole && !mayEnd(clauses.getLast()))) {
      throw Tokens.error(part.clause().getLast(), "a query ends with RETURN or with a change");
    }
    return clauses;
  }

  private static boolean mayEnd(Clause last) {
    return switch (last) {
      case Clause.Update _, Clause.Finish _ -> true;
      case Clause.Invocation call -> call.ends();
      case Clause.Subquery call ->
          !call.query().parts().getFirst().getLast().returns()
              && (call.batching() == null || call.batching().status() == null);
      default -> last.returns();
    };
  }

  /// A store is one database, which has two names.
  static void use(UseClauseContext use, List<Clause> before) {
    boolean inSubquery =
        use.getParent().getParent().getParent().getParent() instanceof SubqueryClauseContext;
    if (!before.isEmpty()
        && !(inSubquery && before.size() == 1 && before.getFirst() instanceof Clause.Projection)) {
      throw Tokens.error(use, "USE comes first in its query");
    }
    GraphReferenceContext graph = use.graphReference();
    while (graph.graphReference() != null) {
      graph = graph.graphReference();
    }
    Tokens.refuse(graph.functionInvocation(), "A function after USE");
    String name = graph.getText().replace("`", "");
    if (!name.equalsIgnoreCase("neo4j") && !name.equalsIgnoreCase("kindred")) {
      throw new StatementException(
          StatementException.Reason.DATABASE_NOT_FOUND,
          "There is no database '" + name + "'. This one is called neo4j or kindred");
    }
  }

  static Clause.Match match(
      boolean optional, PatternListContext patterns, @Nullable WhereClauseContext where) {
    return new Clause.Match(
        optional, patterns.pattern().stream().map(PatternReader::path).toList(), condition(where));
  }

  private static Clause clause(ClauseContext clause) {
    return switch (clause.getChild(0)) {
      case MatchClauseContext match -> {
        Tokens.refuse(match.matchMode(), "A match mode");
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
      case InsertClauseContext insert -> UpdateReader.insert(insert);
      case MergeClauseContext merge -> UpdateReader.merge(merge);
      case SetClauseContext set -> new Clause.Assign(UpdateReader.set(set));
      case RemoveClauseContext remove ->
          new Clause.Assign(remove.removeItem().stream().map(UpdateReader::remove).toList());
      case DeleteClauseContext delete ->
          new Clause.Delete(delete.DETACH() != null, ExpressionReader.readAll(delete.expression()));
      case CallClauseContext call -> CallReader.inQuery(call);
      case SubqueryClauseContext call -> SubqueryReader.read(call);
      case ForeachClauseContext foreach -> foreach(foreach);
      case LoadCSVClauseContext load -> load(load);
      case FinishClauseContext _ -> new Clause.Finish();
      case OrderBySkipLimitClauseContext slice ->
          new Clause.Projection(
              false,
              false,
              true,
              List.of(),
              order(slice.orderBy()),
              skip(slice.skip()),
              limit(slice.limit()),
              Expr.Literal.TRUE);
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
    return new Clause.Projection(
        last,
        body.DISTINCT() != null,
        body.returnItems().TIMES() != null,
        items,
        order(body.orderBy()),
        skip(body.skip()),
        limit(body.limit()),
        condition);
  }

  static List<Clause.SortItem> order(@Nullable OrderByContext order) {
    return order == null
        ? List.of()
        : order.orderItem().stream()
            .map(
                item ->
                    new Clause.SortItem(
                        ExpressionReader.read(item.expression()), item.descToken() != null))
            .toList();
  }

  private static @Nullable Expr skip(@Nullable SkipContext skip) {
    return skip == null ? null : ExpressionReader.read(skip.expression());
  }

  private static @Nullable Expr limit(@Nullable LimitContext limit) {
    return limit == null ? null : ExpressionReader.read(limit.expression());
  }

  private static Clause foreach(ForeachClauseContext foreach) {
    List<Clause> clauses = new ArrayList<>();
    for (ClauseContext written : foreach.clause()) {
      if (written.useClause() != null || !(clause(written) instanceof Clause.Update update)) {
        throw Tokens.error(written, "FOREACH can only have clauses that change the graph");
      }
      clauses.add(update);
    }
    return new Clause.Foreach(
        Tokens.name(foreach.variable()), ExpressionReader.read(foreach.expression()), clauses);
  }

  private static Clause load(LoadCSVClauseContext load) {
    String separator =
        load.stringLiteral() == null
            ? ","
            : ((Value.Text) Tokens.string(load.stringLiteral())).value();
    if (separator.length() != 1 || "\"\r\n".contains(separator)) {
      throw Tokens.error(
          load.stringLiteral(),
          "FIELDTERMINATOR is one character, and neither a quote nor a line break");
    }
    return new Clause.LoadCsv(
        ExpressionReader.read(load.expression()),
        Tokens.name(load.variable()),
        load.HEADERS() != null,
        load.stringLiteral() == null ? null : separator.charAt(0));
  }
}
