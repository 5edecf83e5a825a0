package dev.kindred.gremlin.request;

import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.value.StatementException;
import java.util.Arrays;
import java.util.List;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.ParserATNSimulator;
import org.antlr.v4.runtime.atn.PredictionContextCache;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.dfa.DFA;
import org.antlr.v4.runtime.misc.Interval;
import org.apache.commons.lang3.StringUtils;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinLexer;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser;
import org.jspecify.annotations.Nullable;

/// Runs TinkerPop's parser under a query's limits, and words its errors.
final class Grammar extends BaseErrorListener {
  /// A token, and its share of the tree.
  private static final int BYTES_PER_TOKEN = 300;

  private static final int MOST_STATES = 20_000;

  /// What ANTLR learns as it parses. It grows with each new shape of text, and so is begun afresh
  /// now and then.
  private record Predictions(DFA[] decisions, PredictionContextCache contexts) {
    Predictions() {
      this(new DFA[GremlinParser._ATN.getNumberOfDecisions()], new PredictionContextCache());
      Arrays.setAll(decisions, each -> new DFA(GremlinParser._ATN.getDecisionState(each), each));
    }

    boolean isFull() {
      return Arrays.stream(decisions).mapToInt(each -> each.states.size()).sum() > MOST_STATES;
    }
  }

  private static volatile Predictions predictions = new Predictions();

  private final Outline outline;
  private final CommonTokenStream tokens;

  private Grammar(Outline outline, QueryControl control) {
    this.outline = outline;
    GremlinLexer lexer = new GremlinLexer(CharStreams.fromString(outline.code()));
    lexer.removeErrorListeners();
    lexer.addErrorListener(this);
    this.tokens =
        new CommonTokenStream(lexer) {
          @Override
          public void consume() {
            control.checkCancelled();
            super.consume();
          }

          @Override
          protected int fetch(int count) {
            control.checkCancelled();
            control.checkRoom((long) BYTES_PER_TOKEN * size());
            return super.fetch(count);
          }
        };
    tokens.fill();
    Parameters.mark(tokens.getTokens());
  }

  static List<GremlinParser.QueryContext> parse(Outline outline, QueryControl control) {
    if (outline.code().isBlank()) {
      return List.of();
    }
    try {
      return new Grammar(outline, control).parse(PredictionMode.SLL);
    } catch (StatementException _) {
      // The quick mode refuses a few texts that are right.
      return new Grammar(outline, control).parse(PredictionMode.LL);
    }
  }

  private List<GremlinParser.QueryContext> parse(PredictionMode mode) {
    Predictions known = predictions;
    GremlinParser parser = new GremlinParser(tokens);
    parser.setInterpreter(
        new ParserATNSimulator(parser, GremlinParser._ATN, known.decisions(), known.contexts()));
    parser.getInterpreter().setPredictionMode(mode);
    parser.removeErrorListeners();
    parser.addErrorListener(this);
    try {
      return parser.queryList().query();
    } finally {
      if (known.isFull()) {
        predictions = new Predictions();
      }
    }
  }

  @Override
  public void syntaxError(
      Recognizer<?, ?> recognizer,
      @Nullable Object offending,
      int line,
      int column,
      String message,
      @Nullable RecognitionException exception) {
    throw outline.failure(
        line,
        column,
        offending instanceof Token token ? cause(token) : unreadable((Lexer) recognizer));
  }

  private static String unreadable(Lexer lexer) {
    int start = lexer._tokenStartCharIndex;
    String first = lexer.getInputStream().getText(Interval.of(start, start));
    return switch (first) {
      case "'", "\"" -> "this string has a backslash that starts no escape. Write \\\\ for one";
      default -> "'" + first + "' was not expected here";
    };
  }

  private String cause(Token token) {
    int index = token.getTokenIndex();
    String step = enclosingStep(index);
    if (token.getType() == Token.EOF) {
      return step == null ? "the text ends too soon" : step + "( has no closing bracket";
    }
    if (token.getText().equals("withComputer")) {
      Vocabulary.checkSource("withComputer");
    }
    String parameter = Parameters.nameIn(token.getText());
    String text = StringUtils.abbreviate(parameter == null ? token.getText() : parameter, 40);
    String shown = text.startsWith("'") || text.startsWith("\"") ? text : "'" + text + "'";
    boolean isName = parameter != null || token.getType() == GremlinLexer.Identifier;
    int previous = index == 0 ? GremlinLexer.SEMI : tokens.get(index - 1).getType();
    if (previous == GremlinLexer.DOT) {
      return isName ? "there is no step " + shown : shown + " cannot come here";
    }
    if (step == null) {
      return shown
          + " was not expected here"
          + (previous == GremlinLexer.SEMI ? ". A traversal starts with g" : "");
    }
    if (isName) {
      return "%s() takes no parameter here, and there is no step %s".formatted(step, shown);
    }
    return shown + " was not expected in the arguments of " + step + "()";
  }

  /// The name before the innermost bracket that is open at a token.
  private @Nullable String enclosingStep(int index) {
    int depth = 0;
    for (int at = index - 1; at > 0; at--) {
      int type = tokens.get(at).getType();
      depth += type == GremlinLexer.RPAREN ? 1 : type == GremlinLexer.LPAREN ? -1 : 0;
      if (depth < 0) {
        return tokens.get(at - 1).getText();
      }
    }
    return null;
  }
}
