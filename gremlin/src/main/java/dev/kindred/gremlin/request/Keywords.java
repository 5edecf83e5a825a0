package dev.kindred.gremlin.request;

import dev.kindred.propertygraph.value.StatementException;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinLexer;

/// The words of Gremlin's grammar. The `id` of `g.V(id)` is always `T.id`, so a parameter of that
/// name would go unused, and the answer would be wrong with no error.
public final class Keywords {
  private Keywords() {}

  /// Loaded by the first request that has a parameter.
  private static final class Quoted {
    static final Set<String> ALL =
        IntStream.rangeClosed(0, GremlinLexer.VOCABULARY.getMaxTokenType())
            .mapToObj(GremlinLexer.VOCABULARY::getLiteralName)
            .filter(Objects::nonNull)
            .collect(Collectors.toUnmodifiableSet());
  }

  /// Refuses a parameter that a text could not name.
  public static void checkParameter(String name) {
    if (Quoted.ALL.contains("'" + name + "'")) {
      throw StatementException.argument(
          "A parameter cannot be called '" + name + "', which is a word of Gremlin. Rename it");
    }
  }
}
