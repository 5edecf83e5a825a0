package dev.kindred.cypher.syntax;

import dev.kindred.propertygraph.graph.Labels;
import java.util.List;
import kindred.shaded.antlr.v4.runtime.CharStreams;
import kindred.shaded.antlr.v4.runtime.CommonTokenStream;
import kindred.shaded.antlr.v4.runtime.ListTokenSource;
import kindred.shaded.antlr.v4.runtime.ParserRuleContext;
import kindred.shaded.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Lexer;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser;

/// Statements as the grammar sees them, for those who keep parts of the text as it was written. It
/// does not matter here whether we could run them.
public record ParseTree(Parsed.Mode mode, List<Cypher5Parser.StatementContext> statements) {
  /// The tree, or a `StatementException` with the place of what is wrong.
  public static ParseTree of(String text, int maxNesting) {
    List<Token> written = tokens(text);
    CypherParser.checkNesting(written, maxNesting);
    Prefixes prefixes = Prefixes.of(written);
    CommonTokenStream rest = new CommonTokenStream(new ListTokenSource(prefixes.rest()));
    rest.fill();
    return new ParseTree(prefixes.mode(), CypherParser.statements(rest).statement());
  }

  /// All the tokens, with spaces and comments, and then the end of the text.
  public static List<Token> tokens(String text) {
    String unmarked = text.startsWith("\uFEFF") ? text.substring(1) : text;
    Cypher5Lexer lexer = new Cypher5Lexer(CharStreams.fromString(unmarked));
    lexer.removeErrorListeners();
    CommonTokenStream written = new CommonTokenStream(lexer);
    written.fill();
    return written.getTokens();
  }

  /// A name without its backticks.
  public static String name(ParserRuleContext name) {
    return Tokens.name(name);
  }

  /// The text as it was written, with its spaces.
  public static String source(ParserRuleContext part) {
    return Tokens.source(part);
  }

  public static Labels labels(Cypher5Parser.@Nullable LabelExpressionContext labels) {
    return PatternReader.labels(labels);
  }
}
