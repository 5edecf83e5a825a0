package dev.kindred.functions.regex;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.WatchedText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/// What REPLACE puts for each match of `regex`: `texts`, with a captured group between each two.
/// The groups have Java's numbers.
record Replacement(Regex regex, List<String> texts, List<Integer> groups) {
  /// Null if `template` is invalid, or the pattern matches the empty string.
  static @Nullable Replacement of(Regex regex, String template) {
    if (Nodes.matchesEmptyText(regex.tree().root())) {
      return null;
    }
    try {
      return regex.isQuoted()
          ? new Replacement(regex, List.of(template), List.of())
          : read(regex, new Source(template));
    } catch (PatternSyntaxException _) {
      return null;
    }
  }

  private static Replacement read(Regex regex, Source source) {
    List<String> texts = new ArrayList<>();
    List<Integer> groups = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    while (!source.atEnd()) {
      int next = source.next();
      if (next != '$') {
        text.appendCodePoint(next == '\\' ? source.next() : next);
        continue;
      }
      int group = group(regex.tree(), source);
      if (group <= regex.tree().groups()) {
        texts.add(text.toString());
        text.setLength(0);
        groups.add(JavaPattern.number(regex.tree(), group));
      }
    }
    texts.add(text.toString());
    return new Replacement(regex, texts, groups);
  }

  /// Reads what follows a `$`. A digit that would make the number too large is plain text.
  private static int group(PatternReader.Tree tree, Source source) {
    if (source.accept("{")) {
      Integer group = tree.names().get(source.until("}"));
      if (group == null) {
        throw source.error("No group has this name");
      }
      return group;
    }
    return source.groupNumber(Math.max(9, tree.groups()));
  }

  String apply(String text, Evaluation evaluation) {
    Matcher matcher = regex.matcher(new WatchedText(text, evaluation));
    StringBuilder result = new StringBuilder();
    int copied = 0;
    while (regex.findWhole(matcher, text)) {
      result.append(text, copied, matcher.start()).append(texts.getFirst());
      for (int index = 0; index < groups.size(); index++) {
        int group = groups.get(index);
        if (matcher.start(group) >= 0) {
          result.append(text, matcher.start(group), matcher.end(group));
        }
        result.append(texts.get(index + 1));
        evaluation.checkRoom(8L * result.length());
      }
      evaluation.checkRoom(8L * result.length());
      copied = matcher.end();
    }
    return result.append(text, copied, text.length()).toString();
  }
}
