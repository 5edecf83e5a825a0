package dev.kindred.neo4j.query;

import static dev.kindred.neo4j.query.NotRewritableException.refuseIf;

import dev.kindred.cypher.CypherOptions;
import dev.kindred.cypher.syntax.ParseTree;
import dev.kindred.cypher.syntax.Parsed;
import dev.kindred.store.KindredException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import kindred.shaded.antlr.v4.runtime.Token;
import org.neo4j.cypher.internal.parser.v5.Cypher5Lexer;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CallClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CommandContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CreateClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.DeleteClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ForeachClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.FunctionInvocationContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.InsertClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MergeClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RemoveClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SingleQueryContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.StatementContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SubqueryInTransactionsParametersContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.UseClauseContext;

/// A statement of Cypher as text, in which patterns can be replaced.
public final class Statement {
  private static final List<Class<?>> WRITING =
      List.of(
          CommandContext.class,
          CreateClauseContext.class,
          InsertClauseContext.class,
          MergeClauseContext.class,
          SetClauseContext.class,
          RemoveClauseContext.class,
          DeleteClauseContext.class,
          ForeachClauseContext.class);

  private final String text;
  private final ParseTree tree;

  /// Reads a statement, or throws a [NotRewritableException] if Neo4j may read it in another way.
  public Statement(String written) {
    text = written.startsWith("\uFEFF") ? written.substring(1) : written;
    refuseIf(hasSyntaxInEscapes(text), "it has a Unicode escape that Neo4j may read as syntax");
    try {
      tree = ParseTree.of(text, CypherOptions.DEFAULTS.maxNesting());
    } catch (KindredException e) {
      throw new NotRewritableException("it is not Cypher 5 (" + e.getMessage() + ")");
    }
    refuseIf(tree.statements().size() > 1, "it is several statements");
  }

  /// The statements between the semicolons of a script.
  public static List<String> split(String script) {
    if (hasSyntaxInEscapes(script)) {
      return List.of(script);
    }
    List<String> statements = new ArrayList<>();
    StringBuilder current = new StringBuilder();
    boolean begun = false;
    for (Token token : ParseTree.tokens(script)) {
      if (token.getType() == Cypher5Lexer.SEMICOLON || token.getType() == Token.EOF) {
        if (begun) {
          statements.add(current.toString().strip());
        }
        current.setLength(0);
        begun = false;
      } else {
        current.append(token.getText());
        begun |= token.getChannel() == Token.DEFAULT_CHANNEL;
      }
    }
    return statements;
  }

  /// Neo4j decodes Unicode escapes before it reads anything else, so one can end a name, a string
  /// or a comment. Our lexer does not, and agrees only about harmless ones in strings.
  private static boolean hasSyntaxInEscapes(String text) {
    for (Token token : ParseTree.tokens(text)) {
      boolean string =
          token.getType() == Cypher5Lexer.STRING_LITERAL1
              || token.getType() == Cypher5Lexer.STRING_LITERAL2;
      if (token.getText().matches(string ? "(?is).*\\\\u+0*(22|27|5c).*" : "(?is).*\\\\(u.*)?")) {
        return true;
      }
    }
    return false;
  }

  /// Whether it starts with EXPLAIN or PROFILE.
  public boolean asksForPlan() {
    return tree.mode() != Parsed.Mode.RUN;
  }

  /// Whether it has a clause that writes, or is a command. A procedure may write too.
  public boolean writes() {
    return WRITING.stream().anyMatch(rule -> Trees.has(tree.statements().getFirst(), rule));
  }

  /// The text, with what `planner` gives for each part of its union in place of that part's first
  /// MATCH clauses. A part that is left alone gives its reason to `notices`.
  public String rewrite(Function<Part, String> planner, Consumer<String> notices) {
    StatementContext statement = tree.statements().getFirst();
    refuseIf(statement.regularQuery() == null, "it is a command");
    refuseIf(writes(), "it writes");
    refuseIf(Trees.has(statement, CallClauseContext.class), "it calls a procedure");
    refuseIf(Trees.has(statement, UseClauseContext.class), "it chooses its database");
    refuseIf(
        Trees.has(statement, SubqueryInTransactionsParametersContext.class),
        "it has transactions of its own");
    refuseIf(
        Trees.find(statement, FunctionInvocationContext.class).stream()
            .anyMatch(call -> Trees.function(call).contains("rand")),
        "it calls a random function");
    String prefix = "_";
    while (text.matches("(?s).*(?<!\\w)" + prefix + ".*")) {
      prefix += "k";
    }
    Edits edits = new Edits();
    List<SingleQueryContext> queries = statement.regularQuery().singleQuery();
    List<String> reasons = new ArrayList<>();
    for (SingleQueryContext query : queries) {
      try {
        Part part = new Part(query.clause(), prefix);
        edits.addAll(part.edits(planner.apply(part)));
      } catch (NotRewritableException e) {
        reasons.add(
            queries.size() == 1
                ? e.getMessage()
                : "in part " + (queries.indexOf(query) + 1) + " of the union, " + e.getMessage());
      }
    }
    refuseIf(reasons.size() == queries.size(), String.join("; ", reasons));
    reasons.forEach(notices);
    return edits.applyTo(text);
  }
}
