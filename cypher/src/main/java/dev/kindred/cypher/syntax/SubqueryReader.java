package dev.kindred.cypher.syntax;

import java.util.List;
import kindred.shaded.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnItemContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SingleQueryContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SubqueryClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SubqueryInTransactionsParametersContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SubqueryScopeContext;

/// Makes a CALL subquery of the parse tree.
final class SubqueryReader {
  private SubqueryReader() {}

  static Clause.Subquery read(SubqueryClauseContext call) {
    QueryTree query = ClauseReader.query(call.regularQuery(), true);
    if (query.hasTransactions()) {
      throw Tokens.error(call, "CALL { … } IN TRANSACTIONS cannot be inside another subquery");
    }
    for (SingleQueryContext part : call.regularQuery().singleQuery()) {
      ReturnClauseContext last = part.clause().getLast().returnClause();
      for (ReturnItemContext item :
          last == null
              ? List.<ReturnItemContext>of()
              : last.returnBody().returnItems().returnItem()) {
        if (item.variable() == null
            && !(ExpressionReader.read(item.expression()) instanceof Expr.Name)) {
          throw Tokens.error(
              item, "an expression that a subquery returns needs a name, given with AS");
        }
      }
    }
    SubqueryScopeContext scope = call.subqueryScope();
    SubqueryInTransactionsParametersContext batching = call.subqueryInTransactionsParameters();
    return new Clause.Subquery(
        call.OPTIONAL() != null,
        scope == null
            ? null
            : new Clause.Scope(
                scope.TIMES() != null, scope.variable().stream().map(Tokens::name).toList()),
        query,
        batching == null ? null : batching(batching));
  }

  private static Clause.Batching batching(SubqueryInTransactionsParametersContext written) {
    var size = atMostOne(written.subqueryInTransactionsBatchParameters(), "OF … ROWS");
    var error = atMostOne(written.subqueryInTransactionsErrorParameters(), "ON ERROR");
    var report = atMostOne(written.subqueryInTransactionsReportParameters(), "REPORT STATUS");
    Clause.OnError onError =
        error == null || error.FAIL() != null
            ? Clause.OnError.FAIL
            : error.BREAK() == null ? Clause.OnError.CONTINUE : Clause.OnError.BREAK;
    if (report != null && onError == Clause.OnError.FAIL) {
      throw Tokens.error(report, "REPORT STATUS needs ON ERROR CONTINUE or ON ERROR BREAK");
    }
    return new Clause.Batching(
        size == null ? null : ExpressionReader.read(size.expression()),
        written.expression() == null ? null : ExpressionReader.read(written.expression()),
        onError,
        report == null ? null : Tokens.name(report.variable()));
  }

  private static <T extends ParserRuleContext> @Nullable T atMostOne(
      List<T> written, String option) {
    if (written.size() > 1) {
      throw Tokens.error(written.get(1), option + " is given twice");
    }
    return written.isEmpty() ? null : written.getFirst();
  }
}
