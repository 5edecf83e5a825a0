package dev.kindred.cypher.syntax;

import dev.kindred.cypher.procedure.Procedures;
import dev.kindred.propertygraph.value.StatementException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import kindred.shaded.antlr.v4.runtime.BailErrorStrategy;
import kindred.shaded.antlr.v4.runtime.CommonTokenStream;
import kindred.shaded.antlr.v4.runtime.ListTokenSource;
import kindred.shaded.antlr.v4.runtime.ParserRuleContext;
import kindred.shaded.antlr.v4.runtime.RecognitionException;
import kindred.shaded.antlr.v4.runtime.Token;
import kindred.shaded.antlr.v4.runtime.atn.PredictionMode;
import kindred.shaded.antlr.v4.runtime.misc.ParseCancellationException;
import org.neo4j.cypher.internal.parser.v5.Cypher5Lexer;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser;

/// Parses one statement of Cypher 5.
public final class CypherParser {
  private CypherParser() {}

  /// The statement's tree, or a `StatementException` with the place of what is wrong.
  public static Parsed parse(String text, int maxNesting, Procedures procedures) {
    List<Token> written = ParseTree.tokens(text);
    checkNesting(written, maxNesting);
    Prefixes prefixes = Prefixes.of(written);
    CommonTokenStream tokens = new CommonTokenStream(new ListTokenSource(prefixes.rest()));
    tokens.fill();
    Cypher5Parser.StatementsContext all = statements(tokens);
    if (all.statement().size() > 1) {
      throw Tokens.unsupported(all.statement(1), "A second statement");
    }
    Cypher5Parser.StatementContext statement = all.statement(0);
    Tokens.refuse(statement.periodicCommitQueryHintFailure(), "USING PERIODIC COMMIT");
    if (prefixes.rest().stream().anyMatch(token -> token.getType() == Cypher5Lexer.CALL)) {
      CallReader.resolve(statement, procedures);
    }
    Cypher5Parser.CommandContext command = statement.command();
    SchemaCommand change = null;
    QueryTree tree;
    if (command == null) {
      QueryTree call = CallReader.standalone(statement.regularQuery());
      tree = call == null ? ClauseReader.query(statement.regularQuery(), true) : call;
    } else if (command.showCommand() == null) {
      change = SchemaReader.read(command);
      tree = change == null ? null : QueryTree.of();
    } else {
      tree = ShowReader.read(command.showCommand(), procedures);
    }
    if (tree == null) {
      throw refusal(Objects.requireNonNull(command), tokens);
    }
    // Neo4j runs some commands on its database `system`.
    if (command != null
        && command.useClause() != null
        && !command.useClause().graphReference().getText().equalsIgnoreCase("system")) {
      ClauseReader.use(command.useClause(), List.of());
    }
    return new Parsed(tree, change, prefixes.mode(), prefixes.standIns());
  }

  /// Names a command for administration by its first words.
  private static StatementException refusal(
      Cypher5Parser.CommandContext command, CommonTokenStream tokens) {
    ParserRuleContext own = (ParserRuleContext) command.getChild(command.getChildCount() - 1);
    String words = own.start.getText();
    int next = own.start.getTokenIndex() + 1;
    do {
      words += " " + tokens.get(next++).getText();
    } while (words.matches("(?i).* (or|replace|current|all|composite|populated|supported)")
        && next < tokens.size() - 1);
    return Tokens.unsupported(own, "The command " + words.toUpperCase(Locale.ROOT));
  }

  /// Tries the quick way of predicting first, which fails on a few valid statements.
  static Cypher5Parser.StatementsContext statements(CommonTokenStream tokens) {
    Token offending = tokens.get(0);
    for (PredictionMode mode : List.of(PredictionMode.SLL, PredictionMode.LL)) {
      tokens.seek(0);
      Cypher5Parser parser = new Cypher5Parser(tokens);
      parser.removeErrorListeners();
      parser.setErrorHandler(new BailErrorStrategy());
      parser.getInterpreter().setPredictionMode(mode);
      try {
        return parser.statements();
      } catch (ParseCancellationException e) {
        offending =
            e.getCause() instanceof RecognitionException cause
                ? cause.getOffendingToken()
                : parser.getCurrentToken();
      }
    }
    throw Tokens.error(
        offending.getLine(),
        offending.getCharPositionInLine(),
        offending.getType() == Token.EOF
            ? "the statement ends too early"
            : "'" + offending.getText() + "' is not expected here");
  }

  static void checkNesting(List<Token> tokens, int maxNesting) {
    int depth = 0;
    for (Token token : tokens) {
      depth +=
          switch (token.getType()) {
            case Cypher5Lexer.LPAREN, Cypher5Lexer.LBRACKET, Cypher5Lexer.LCURLY -> 1;
            case Cypher5Lexer.RPAREN, Cypher5Lexer.RBRACKET, Cypher5Lexer.RCURLY -> -1;
            default -> 0;
          };
      if (depth > maxNesting) {
        throw Tokens.error(
            token.getLine(),
            token.getCharPositionInLine(),
            "nesting is deeper than the limit of " + maxNesting + " levels (--max-nesting)");
      }
    }
  }
}
