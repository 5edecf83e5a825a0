package dev.kindred.functions.regex;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.WatchedText;
import dev.kindred.store.KindredException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/// A valid pattern with its flags. Many threads may use it at once.
final class Regex {
  /// Few, because idle automata are kept for as long as the plan is.
  private static final int MOST_IDLE_STATES = 128;

  private final String source;
  private final boolean isQuoted;
  private final PatternReader.Tree tree;
  private final Pattern pattern;
  private final @Nullable Program program;
  private final Queue<Automaton> idle = new ConcurrentLinkedQueue<>();

  private Regex(String source, String flags) {
    this.source = source;
    isQuoted = flags.contains("q");
    tree = PatternReader.read(source, flags);
    pattern = JavaPattern.of(tree);
    program = Program.of(tree.root());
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

  /// Null if only backtracking can match it.
  @Nullable Program program() {
    return program;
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
    if (program == null) {
      return find(matcher(new WatchedText(text, evaluation)));
    }
    Automaton automaton = idle.poll();
    if (automaton == null) {
      automaton = new Automaton(program, true, MOST_IDLE_STATES);
    }
    byte[] bytes = text.getBytes(UTF_8);
    boolean found = automaton.isFoundIn(bytes, 0, bytes.length, evaluation);
    idle.add(automaton);
    return found;
  }

  /// The next match that cuts no character in two, as an empty one of Java's may.
  boolean findWhole(Matcher matcher, CharSequence text) {
    while (find(matcher)) {
      if (matcher.start() == text.length()
          || !Character.isLowSurrogate(text.charAt(matcher.start()))) {
        return true;
      }
    }
    return false;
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
