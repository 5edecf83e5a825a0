package dev.kindred.datasets.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryException;
import org.apache.jena.query.QueryFactory;

/// Gives texts that have a query's answer and were never sent before. Each declares another unused
/// prefix, and has other names for the variables that the answer does not show. Safe for many
/// threads.
final class NewTexts implements Supplier<String> {
  /// A variable, or one of the things in which a `?` starts none: a comment, an IRI, a string, or
  /// an escape in a prefixed name.
  private static final Pattern TOKEN =
      Pattern.compile(
          String.join(
              "|",
              "[?$](?<name>[\\w[^\\x00-\\x7F]]++)",
              "#[^\\r\\n]*+",
              "<[^<>\"{}|^`\\\\\\x00-\\x20]*+>",
              "(?<quote>'{3}|\"{3}|'|\")(?:\\\\.|(?!\\k<quote>).)*+\\k<quote>",
              "\\\\."),
          Pattern.DOTALL);

  /// The query, cut after each variable that is renamed.
  private final List<String> pieces = new ArrayList<>();

  NewTexts(String query) {
    Predicate<String> isHidden = hidden(query);
    int start = query.startsWith("\uFEFF") ? 1 : 0;
    for (Matcher token = TOKEN.matcher(query); token.find(); ) {
      String name = token.group("name");
      if (name != null && isHidden.test(name)) {
        pieces.add(query.substring(start, token.end()));
        start = token.end();
      }
    }
    pieces.add(query.substring(start));
  }

  /// Its mark is random, so that an endpoint has not seen it in an earlier benchmark either.
  @Override
  public String get() {
    String mark =
        "_" + Long.toUnsignedString(ThreadLocalRandom.current().nextLong(), Character.MAX_RADIX);
    return "PREFIX unused" + mark + ": <urn:unused:" + mark + "> " + String.join(mark, pieces);
  }

  private static Predicate<String> hidden(String query) {
    // An escape may spell any character, in a name too.
    if (query.contains("\\u") || query.contains("\\U")) {
      return _ -> false;
    }
    try {
      Query parsed = QueryFactory.create(query);
      List<String> shown = parsed.isSelectType() ? parsed.getResultVars() : List.of();
      return name -> !shown.contains(name);
    } catch (QueryException _) {
      // The endpoints say what is wrong with it.
      return _ -> false;
    }
  }
}
