package dev.kindred.functions.regex;

import dev.kindred.algebra.Evaluation;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/// Looks for a pattern in slices of UTF-8, by automaton if it has one. For one thread.
final class Searcher {
  static final int MOST_STATES = 2048;

  private final Regex regex;
  private final Evaluation evaluation;
  private final @Nullable Automaton automaton;
  private final Prefilter[] prefilters;
  private final SliceChars chars;
  private final Matcher matcher;

  Searcher(Regex regex, Evaluation evaluation) {
    this.regex = regex;
    this.evaluation = evaluation;
    Program program = regex.program();
    automaton = program == null ? null : new Automaton(program, true, MOST_STATES);
    prefilters =
        program != null && program.startsAtTextStart()
            ? new Prefilter[0]
            : Prefilter.of(regex.tree().root());
    chars = new SliceChars(evaluation);
    matcher = regex.matcher(chars);
  }

  boolean isFoundIn(byte[] bytes, int start, int end) {
    for (Prefilter prefilter : prefilters) {
      if (!prefilter.passes(bytes, start, end)) {
        return false;
      }
    }
    return automaton != null
        ? automaton.isFoundIn(bytes, start, end, evaluation)
        : regex.find(matcher.reset(chars.read(bytes, start, end)));
  }
}
