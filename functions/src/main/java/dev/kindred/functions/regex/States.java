package dev.kindred.functions.regex;

import dev.kindred.functions.regex.Program.Step;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/// Works out the states of a deterministic automaton from a [Program]. For one thread.
final class States {
  /// Stands for the character after the last.
  static final int END = -1;

  /// What precedes a place in the text, as far as anchors can tell.
  enum Before {
    NOTHING,
    NEWLINE,
    OTHER
  }

  /// The steps that are under way at some place, best first.
  ///
  /// @param matched whether a match ended before the last character
  record State(List<Integer> steps, Before before, boolean matched) {}

  private final Program program;
  private final boolean searches;
  private final BitSet seen = new BitSet();
  private final int[] pending;
  private boolean triedOnlyAscii;

  /// @param searches whether a match may start anywhere, and any match will do
  States(Program program, boolean searches) {
    this.program = program;
    this.searches = searches;
    this.pending = new int[program.stepCount() + 1];
  }

  State first(Before before) {
    return new State(searches ? List.of() : List.of(program.entry()), told(before), false);
  }

  /// The state after a character, or after [#END].
  State next(State state, int codePoint) {
    List<Integer> steps = new ArrayList<>();
    seen.clear();
    triedOnlyAscii = true;
    boolean matched = false;
    for (int index = 0; index < state.steps().size() && !matched; index++) {
      matched = follow(state.steps().get(index), state.before(), codePoint, steps);
    }
    if (searches) {
      matched = matched || follow(program.entry(), state.before(), codePoint, steps);
      steps = steps.stream().sorted().distinct().toList();
    }
    return new State(steps, told(codePoint == '\n' ? Before.NEWLINE : Before.OTHER), matched);
  }

  /// Whether the last [#next] tried only sets within ASCII, to which all else is alike.
  boolean triedOnlyAscii() {
    return triedOnlyAscii;
  }

  private Before told(Before before) {
    return program.hasAnchors() ? before : Before.OTHER;
  }

  /// Adds where `first` leads by taking the character. It stops, with true, on reaching a match,
  /// since all that it has yet to try is worse.
  private boolean follow(int first, Before before, int codePoint, List<Integer> reached) {
    int count = 0;
    pending[count++] = first;
    while (count > 0) {
      int number = pending[--count];
      if (seen.get(number)) {
        continue;
      }
      seen.set(number);
      switch (program.step(number)) {
        case Step.Accept _ -> {
          return true;
        }
        case Step.Take(int set, int next) -> {
          triedOnlyAscii &= program.isAscii(set);
          if (codePoint != END && program.contains(set, codePoint)) {
            reached.add(next);
          }
        }
        case Step.Fork fork -> {
          pending[count++] = fork.second();
          pending[count++] = fork.first();
        }
        case Step.Check(Node.Anchor anchor, int next) -> {
          if (holds(anchor, before, codePoint)) {
            pending[count++] = next;
          }
        }
      }
    }
    return false;
  }

  private static boolean holds(Node.Anchor anchor, Before before, int after) {
    return switch (anchor) {
      case TEXT_START -> before == Before.NOTHING;
      case TEXT_END -> after == END;
      case LINE_START -> before == Before.NOTHING || (before == Before.NEWLINE && after != END);
      case LINE_END -> after == '\n' || (after == END && before != Before.NEWLINE);
    };
  }
}
