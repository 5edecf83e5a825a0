package dev.kindred.cypher.syntax;

import dev.kindred.cypher.procedure.Procedures;
import java.util.List;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.neo4j.cypher.internal.parser.v5.Cypher5Lexer;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser;

/// Parses one statement of Cypher 5.
public final class CypherParser {
  private CypherParser() {}

  /// The statement's tree, or a `StatementException` with the place of what is wrong.
  public static Parsed parse(String text, int maxNesting, Procedures procedures) {
    String unmarked = text.startsWith("\uFEFF") ? text.substring(1) : text;
    Cypher5Lexer lexer = new Cypher5Lexer(CharStreams.fromString(unmarked));
    lexer.removeErrorListeners();
    CommonTokenStream written = new CommonTokenStream(lexer);
    written.fill();
    checkNesting(written.getTokens(), maxNesting);
    Prefixes prefixes = Prefixes.of(written.getTokens());
    CommonTokenStream tokens = new CommonTokenStream(new ListTokenSource(prefixes.rest()));
    tokens.fill();
    Cypher5Parser.StatementsContext all = statements(tokens);
    if (all.statement().size() > 1) {
      throw Tokens.unsupported(all.statement(1), "A second statement");
    }
    Cypher5Parser.StatementContext statement = all.statement(0);
    Tokens.refuse(statement.periodicCommitQueryHintFailure(), "USING PERIODIC COMMIT");
    Tokens.refuse(statement.command(), "A command for indexes, constraints or administration");
    if (prefixes.rest().stream().anyMatch(token -> token.getType() == Cypher5Lexer.CALL)) {
      CallReader.resolve(statement, procedures);
    }
    QueryTree call = CallReader.standalone(statement.regularQuery());
    return new Parsed(
        call == null ? ClauseReader.query(statement.regularQuery(), true) : call,
        prefixes.mode(),
        prefixes.standIns());
  }

  /// Tries the quick way of predicting first, which fails on a few valid statements.
  private static Cypher5Parser.StatementsContext statements(CommonTokenStream tokens) {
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

  private static void checkNesting(List<Token> tokens, int maxNesting) {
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
