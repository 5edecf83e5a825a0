package dev.kindred.cypher.syntax;

import dev.kindred.cypher.procedure.Listing;
import dev.kindred.cypher.procedure.Procedures;
import dev.kindred.cypher.procedure.SchemaListings;
import dev.kindred.store.constraint.Declaration;
import dev.kindred.store.constraint.Declaration.Sort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;
import java.util.stream.IntStream;
import kindred.shaded.antlr.v4.runtime.tree.ParseTree;
import kindred.shaded.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ComposableCommandClausesContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ExecutableByContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ShowCommandContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ShowConstraintCommandContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ShowDatabaseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ShowFunctionsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ShowIndexCommandContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ShowProceduresContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SignedIntegerLiteralContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SymbolicAliasNameOrParameterContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.WhereClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.YieldClauseContext;

/// Reads SHOW as a query: the call of a procedure that gives the table, and projections of that.
final class ShowReader {
  /// The keywords that say what to show. The grammar has a rule for each of many orders of them.
  private final Set<String> words = new HashSet<>();

  private @Nullable YieldClauseContext yielding;
  private @Nullable ReturnClauseContext last;
  private @Nullable WhereClauseContext where;

  private ShowReader() {}

  /// The query, or null if it shows something that there is no table of.
  static @Nullable QueryTree read(ShowCommandContext show, Procedures procedures) {
    ShowReader reader = new ShowReader();
    reader.collect(show);
    List<Expr> arguments = new ArrayList<>();
    Listing listing =
        switch (show.getChild(1)) {
          case ShowIndexCommandContext _ -> SchemaListings.indexes(reader::wantsIndex);
          case ShowConstraintCommandContext _ ->
              SchemaListings.constraints(reader::wantsConstraint);
          case ShowFunctionsContext _ -> Listing.functions(!reader.has("DEFINED"));
          case ShowProceduresContext _ -> Listing.procedures(procedures);
          case ShowDatabaseContext database -> {
            arguments.add(name(database.symbolicAliasNameOrParameter()));
            yield Listing.databases(!reader.has("HOME", "DEFAULT"));
          }
          default -> null;
        };
    return listing == null ? null : reader.query(listing, arguments);
  }

  private void collect(ParseTree part) {
    switch (part) {
      case YieldClauseContext found -> yielding = found;
      case ReturnClauseContext found -> last = found;
      case WhereClauseContext found -> where = found;
      case ComposableCommandClausesContext more ->
          throw Tokens.unsupported(more, "A command after SHOW");
      case ExecutableByContext _, SymbolicAliasNameOrParameterContext _ -> {}
      case TerminalNode word -> words.add(word.getText().toUpperCase(Locale.ROOT));
      default ->
          IntStream.range(0, part.getChildCount()).mapToObj(part::getChild).forEach(this::collect);
    }
  }

  private boolean has(String... any) {
    return Arrays.stream(any).anyMatch(words::contains);
  }

  private boolean wantsIndex(Declaration index) {
    Sort sort = index.sort().isConstraint() ? Sort.RANGE : index.sort();
    return has(sort.name())
        || (has("BTREE") && sort == Sort.RANGE)
        || !has("RANGE", "BTREE", "TEXT", "POINT", "LOOKUP", "FULLTEXT", "VECTOR");
  }

  private boolean wantsConstraint(Declaration constraint) {
    Map<Sort, Boolean> asked =
        Map.of(
            Sort.UNIQUE, has("UNIQUE", "UNIQUENESS"),
            Sort.EXISTENCE, has("EXIST", "EXISTS", "EXISTENCE"),
            Sort.KEY, has("KEY"));
    return !(constraint.onEdges() ? has("NODE") : has("REL", "RELATIONSHIP"))
        && !has("TYPE")
        && (asked.getOrDefault(constraint.sort(), false) || !asked.containsValue(true));
  }

  private static Expr name(@Nullable SymbolicAliasNameOrParameterContext name) {
    if (name == null) {
      return Expr.Literal.NULL;
    }
    return name.parameter() == null
        ? Expr.Literal.text(Tokens.unquote(name.getText()))
        : ExpressionReader.parameter(name.parameter());
  }

  private QueryTree query(Listing listing, List<Expr> arguments) {
    YieldClauseContext chosen = yielding;
    SequencedMap<String, String> columns = CallReader.allColumns(listing.table());
    if (chosen == null && !has("VERBOSE")) {
      columns.keySet().retainAll(listing.usualColumns());
    }
    List<Clause> clauses = new ArrayList<>();
    clauses.add(
        new Clause.Invocation(
            false, listing.table(), arguments, columns, ClauseReader.condition(where), false));
    clauses.add(
        chosen == null
            ? CallReader.projection(true, columns.keySet())
            : projection(chosen, columns.keySet()));
    if (last != null) {
      clauses.add(ClauseReader.projection(true, last.returnBody(), Expr.Literal.TRUE));
    }
    return QueryTree.of(clauses.toArray(Clause[]::new));
  }

  private Clause projection(YieldClauseContext chosen, Set<String> columns) {
    return new Clause.Projection(
        last == null,
        false,
        false,
        chosen.TIMES() != null
            ? CallReader.projection(true, columns).items()
            : chosen.yieldItem().stream()
                .map(
                    item ->
                        new Clause.Item(
                            Tokens.name(item.variable().getLast()),
                            new Expr.Name(Tokens.name(item.variable(0)))))
                .toList(),
        ClauseReader.order(chosen.orderBy()),
        chosen.yieldSkip() == null ? null : count(chosen.yieldSkip().signedIntegerLiteral()),
        chosen.yieldLimit() == null ? null : count(chosen.yieldLimit().signedIntegerLiteral()),
        ClauseReader.condition(chosen.whereClause()));
  }

  private static Expr count(SignedIntegerLiteralContext count) {
    return new Expr.Literal(Tokens.number(count, false));
  }
}
