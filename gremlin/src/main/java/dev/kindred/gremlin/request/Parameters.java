package dev.kindred.gremlin.request;

import dev.kindred.propertygraph.value.StatementException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.WritableToken;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinLexer;
import org.jspecify.annotations.Nullable;

/// The values of a text's parameters, for one run.
///
/// TinkerPop's grammar takes a parameter in few places: not in `inject(rows)`, nor in `[name: x]`.
/// There a parameter is parsed as a marked string, which its value replaces in the bytecode.
record Parameters(Map<String, ? extends @Nullable Object> values) {
  static final Parameters NONE = new Parameters(Map.of());

  /// Random, so that no string of a user's has it.
  private static final String MARK =
      Long.toHexString(ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE) + " ";

  /// The steps with an argument for which the grammar takes a string, but no parameter.
  private static final Set<String> TAKING_LITERALS =
      Vocabulary.words(
          """
          aggregate as by cap combine concat conjoin constant dedup difference disjunct elementMap
          fail fold from group groupCount has hasKey hasNot inject intersect merge product project
          properties property propertyMap replace select split to tree valueMap values with withSack
          withSideEffect
          """);

  /// Turns such parameters into marked strings.
  static void mark(List<Token> tokens) {
    Deque<String> open = new ArrayDeque<>();
    for (int at = 1; at < tokens.size() - 1; at++) {
      Token token = tokens.get(at);
      switch (token.getType()) {
        case GremlinLexer.LPAREN -> open.push(tokens.get(at - 1).getText());
        case GremlinLexer.LBRACK, GremlinLexer.LBRACE -> open.push("[");
        case GremlinLexer.RPAREN, GremlinLexer.RBRACK, GremlinLexer.RBRACE -> open.poll();
        case GremlinLexer.Identifier -> {
          String around = tokens.get(at - 1).getText() + tokens.get(at + 1).getText();
          String taker = Objects.requireNonNullElse(open.peek(), "");
          // The grammar does take the map of property(map).
          if (around.matches("[(\\[{,:][)\\]},]")
              && (taker.equals("[") || TAKING_LITERALS.contains(taker))
              && !(taker + around).equals("property()")) {
            WritableToken marked = (WritableToken) token;
            marked.setText(
                "'%s%s %s'"
                    .formatted(
                        MARK,
                        token.getText(),
                        Outline.place(token.getLine(), token.getCharPositionInLine())));
            marked.setType(GremlinLexer.NonEmptyStringLiteral);
          }
        }
        default -> {}
      }
    }
  }

  /// The name in a marked string or token, or null if it is none.
  static @Nullable String nameIn(String text) {
    int start = text.startsWith("'") ? 1 : 0;
    return text.startsWith(MARK, start) ? text.split(" ", 3)[1] : null;
  }

  @Nullable Object ofMarked(String text) {
    String[] parts = text.split(" ", 3);
    return named(parts[1], parts[2]);
  }

  @Nullable Object named(String name, String place) {
    if (!values.containsKey(name)) {
      throw new StatementException(
          StatementException.Reason.PARAMETER_MISSING,
          "The parameter " + name + " is missing (" + place + ")");
    }
    return values.get(name);
  }
}
