package dev.kindred.cypher.syntax;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import kindred.shaded.antlr.v4.runtime.Token;
import org.neo4j.cypher.internal.parser.v5.Cypher5Lexer;

/// EXPLAIN, PROFILE and CYPHER before a statement, which the grammar does not know.
///
/// @param rest the statement's own tokens, which keep their places in the text
record Prefixes(Parsed.Mode mode, List<Token> rest) {
  private static final List<String> VERSIONS = List.of("5", "25");

  /// Reads some tokens, of which the last is the end of the text.
  static Prefixes of(List<Token> all) {
    List<Token> tokens =
        all.stream().filter(token -> token.getChannel() == Token.DEFAULT_CHANNEL).toList();
    Parsed.Mode mode = Parsed.Mode.RUN;
    for (int next = 0; ; ) {
      String word = tokens.get(next).getText().toUpperCase(Locale.ROOT);
      if (word.equals("CYPHER")) {
        next = afterOptions(tokens, next + 1);
      } else if (word.equals("EXPLAIN") || word.equals("PROFILE")) {
        if (mode != Parsed.Mode.RUN && !mode.name().equals(word)) {
          throw StatementException.argument("A statement cannot have both EXPLAIN and PROFILE");
        }
        mode = Parsed.Mode.valueOf(word);
        next++;
      } else {
        return new Prefixes(mode, tokens.subList(next, tokens.size()));
      }
    }
  }

  /// Passes over a version, and options such as `runtime=slotted`, which choose among Neo4j's
  /// planners and engines.
  private static int afterOptions(List<Token> tokens, int start) {
    int next = start;
    String version = tokens.get(next).getText();
    if (Character.isDigit(version.charAt(0))) {
      if (!VERSIONS.contains(version)) {
        throw StatementException.argument(
            version + " is not a version of Cypher that is supported. Those are 5 and 25");
      }
      next++;
    }
    while (next + 3 < tokens.size() && tokens.get(next + 1).getType() == Cypher5Lexer.EQ) {
      next += 3;
    }
    return next;
  }

  /// A value for each parameter, so that a statement can be explained without them.
  Map<String, Value> standIns() {
    Map<String, Value> values = new HashMap<>();
    for (int place = 1; mode == Parsed.Mode.EXPLAIN && place + 1 < rest.size(); place++) {
      if (rest.get(place).getType() == Cypher5Lexer.DOLLAR) {
        String name = Tokens.unquote(rest.get(place + 1).getText());
        switch (rest.get(place - 1).getType()) {
          case Cypher5Lexer.LIMITROWS,
              Cypher5Lexer.SKIPROWS,
              Cypher5Lexer.OFFSET,
              Cypher5Lexer.OF ->
              values.put(name, new Value.Whole(1));
          default -> values.putIfAbsent(name, Value.Null.NULL);
        }
      }
    }
    return values;
  }
}
