package dev.kindred.cypher.procedure;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import java.util.List;
import java.util.Map;

/// The options of full-text indexes and searches. One that we cannot honour is refused.
public final class FullTextOptions {
  static final String PROVIDER = "fulltext-2.0";

  /// Neo4j's name for the way in which we split text that has no language tag.
  static final String ANALYZER = "standard-no-stop-words";

  private static final String ANALYZER_KEY = "fulltext.analyzer";
  private static final String CONSISTENCY_KEY = "fulltext.eventually_consistent";

  /// That of every index.
  static final Map<String, Object> CONFIGURATION =
      Map.of(ANALYZER_KEY, ANALYZER, CONSISTENCY_KEY, false);

  private FullTextOptions() {}

  /// Checks the OPTIONS of CREATE FULLTEXT INDEX.
  public static void checkForIndex(Value options) {
    fields(options, "OPTIONS")
        .forEach(
            (name, value) -> {
              switch (name) {
                case "indexConfig" -> fields(value, name).forEach(FullTextOptions::checkSetting);
                case "indexProvider" -> {
                  String provider = value.as(Value.Text.class, name).value();
                  if (!List.of("fulltext-1.0", PROVIDER).contains(provider)) {
                    throw StatementException.argument(
                        "There is no full-text index provider '" + provider + "'");
                  }
                }
                default ->
                    throw StatementException.syntax(
                        "An index has no option `"
                            + name
                            + "`, only `indexConfig` and `indexProvider`");
              }
            });
  }

  static void checkAnalyzer(Value analyzer) {
    String name = analyzer.as(Value.Text.class, "The name of an analyzer").value();
    if (!name.equals(ANALYZER)) {
      throw StatementException.argument(
          "The full-text analyzer '" + name + "' is not supported, only '" + ANALYZER + "'");
    }
  }

  private static void checkSetting(String name, Value value) {
    switch (name) {
      case ANALYZER_KEY -> checkAnalyzer(value);
      case CONSISTENCY_KEY -> {
        // An index that may lag behind need not.
        Value _ = value.as(Value.Truth.class, name);
      }
      default ->
          throw StatementException.argument("A full-text index has no setting `" + name + "`");
    }
  }

  private static Map<String, Value> fields(Value map, String name) {
    return map.as(Value.Fields.class, name).values();
  }
}
