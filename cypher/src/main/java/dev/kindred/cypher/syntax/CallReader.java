package dev.kindred.cypher.syntax;

import dev.kindred.cypher.procedure.Procedure;
import dev.kindred.cypher.procedure.Procedures;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import kindred.shaded.antlr.v4.runtime.tree.ParseTree;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CallClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ProcedureResultItemContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RegularQueryContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SingleQueryContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.UseClauseContext;

/// Reads the calls of procedures.
final class CallReader {
  private CallReader() {}

  /// Finds the procedure of each call, and leaves it in the parse tree for the readers of clauses.
  static void resolve(ParseTree part, Procedures procedures) {
    if (part instanceof CallClauseContext call) {
      call.ast =
          procedures.named(
              Stream.concat(
                      call.procedureName().namespace().symbolicNameString().stream(),
                      Stream.of(call.procedureName().symbolicNameString()))
                  .map(Tokens::name)
                  .collect(Collectors.joining(".")));
    }
    for (int child = 0; child < part.getChildCount(); child++) {
      resolve(part.getChild(child), procedures);
    }
  }

  /// The query, if it is a call and nothing else. Such a call needs no YIELD and no RETURN, and
  /// without parentheses takes its arguments from the parameters.
  static @Nullable QueryTree standalone(RegularQueryContext query) {
    List<ClauseContext> clauses = query.singleQuery(0).clause();
    UseClauseContext use = clauses.getFirst().useClause();
    CallClauseContext call = clauses.getLast().callClause();
    if (call == null || query.singleQuery().size() > 1 || clauses.size() > (use == null ? 1 : 2)) {
      return null;
    }
    if (use != null) {
      ClauseReader.use(use, List.of());
    }
    if (call.whereClause() != null) {
      throw Tokens.error(call.whereClause(), "a call with WHERE needs a RETURN after it");
    }
    Clause.Invocation invocation = read(call, true);
    return invocation.ends()
        ? QueryTree.of(invocation)
        : QueryTree.of(invocation, projection(true, invocation.yields().keySet()));
  }

  /// A call among other clauses.
  static Clause.Invocation inQuery(CallClauseContext call) {
    Procedure procedure = (Procedure) call.ast;
    if (call.LPAREN() == null) {
      throw Tokens.error(call, "within a query, " + procedure.name() + " needs parentheses");
    }
    if (call.procedureResultItem().isEmpty() && !procedure.outputs().isEmpty()) {
      throw Tokens.error(call, "within a query, a call must name its columns with YIELD");
    }
    return read(call, false);
  }

  /// WITH or RETURN of some names.
  static Clause.Projection projection(boolean last, Collection<String> names) {
    return new Clause.Projection(
        last,
        false,
        false,
        names.stream().map(name -> new Clause.Item(name, new Expr.Name(name))).toList(),
        List.of(),
        null,
        null,
        Expr.Literal.TRUE);
  }

  /// Each column of a procedure under its own name.
  static SequencedMap<String, String> allColumns(Procedure procedure) {
    SequencedMap<String, String> yields = new LinkedHashMap<>();
    procedure.columns().forEach(column -> yields.put(column, column));
    return yields;
  }

  private static Clause.Invocation read(CallClauseContext call, boolean standsAlone) {
    Procedure procedure = (Procedure) call.ast;
    if (call.YIELD() != null && procedure.outputs().isEmpty()) {
      throw Tokens.error(call, procedure.name() + " has no columns to yield");
    }
    SequencedMap<String, String> yields = new LinkedHashMap<>();
    for (ProcedureResultItemContext item : call.procedureResultItem()) {
      String column = Tokens.name(item.symbolicNameString());
      String name = item.variable() == null ? column : Tokens.name(item.variable());
      if (!procedure.columns().contains(column)) {
        throw Tokens.error(
            item, procedure.name() + " has no column '" + column + "', but " + procedure.columns());
      }
      if (yields.put(name, column) != null) {
        throw Tokens.error(item, "the variable '" + name + "' is already declared");
      }
    }
    boolean isLast =
        call.getParent().getParent() instanceof SingleQueryContext query
            && query.clause().getLast().equals(call.getParent());
    return new Clause.Invocation(
        call.OPTIONAL() != null,
        procedure,
        arguments(call, procedure),
        standsAlone && yields.isEmpty() ? allColumns(procedure) : yields,
        ClauseReader.condition(call.whereClause()),
        isLast && procedure.outputs().isEmpty());
  }

  /// Null where they are implicit.
  private static @Nullable List<Expr> arguments(CallClauseContext call, Procedure procedure) {
    if (call.LPAREN() == null) {
      return null;
    }
    List<Expr> given =
        call.procedureArgument().stream()
            .map(argument -> ExpressionReader.read(argument.expression()))
            .toList();
    if (given.size() > procedure.inputs().size()
        || procedure.inputs().stream()
            .skip(given.size())
            .anyMatch(each -> each.omitted() == null)) {
      throw Tokens.error(
          call, "this is the wrong number of arguments for " + procedure.signature());
    }
    return given;
  }
}
