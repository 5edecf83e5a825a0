package dev.kindred.functions.regex;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.WatchedText;
import dev.kindred.store.KindredException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/// A valid pattern with its flags. Many threads may use it at once.
final class Regex {
  private final String source;
  private final boolean isQuoted;
  private final PatternReader.Tree tree;
  private final Pattern pattern;

  private Regex(String source, String flags) {
    this.source = source;
    isQuoted = flags.contains("q");
    tree = PatternReader.read(source, flags);
    pattern = JavaPattern.of(tree);
  }

  /// Null if the pattern or the flags are invalid.
  static @Nullable Regex compile(String source, String flags) {
    try {
      return new Regex(source, flags);
    } catch (PatternSyntaxException _) {
      return null;
    }
  }

  PatternReader.Tree tree() {
    return tree;
  }

  /// Whether it has the flag `q`.
  boolean isQuoted() {
    return isQuoted;
  }

  Matcher matcher(CharSequence text) {
    return pattern.matcher(text);
  }

  /// Whether any part of `text` matches.
  boolean isFoundIn(String text, Evaluation evaluation) {
    return find(matcher(new WatchedText(text, evaluation)));
  }

  boolean find(Matcher matcher) {
    try {
      return matcher.find();
    } catch (StackOverflowError e) {
      throw new KindredException(
          "The regular expression " + source + " recurses too deeply on a long text", e);
    }
  }
}
