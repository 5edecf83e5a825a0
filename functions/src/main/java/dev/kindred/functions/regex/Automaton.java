package dev.kindred.functions.regex;

import dev.kindred.algebra.Evaluation;
import dev.kindred.functions.kernel.Utf8;
import dev.kindred.functions.regex.States.Before;
import dev.kindred.functions.regex.States.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// A deterministic automaton over UTF-8, built as far as the texts lead. When it has too many
/// states it forgets them all, so memory is bounded and time stays linear. For one thread.
///
/// Each state has a row of `table`, and is known by where that starts. A row has a column for each
/// byte, one for the end of the text, and one for each number of the [Alphabet]. The columns of the
/// bytes beyond ASCII stay empty unless all such characters lead to one state. They only serve to
/// skip text without decoding it.
final class Automaton {
  private static final int END_COLUMN = 256;
  private static final int ROW = END_COLUMN + 1 + Alphabet.OVERFLOW;

  // The entries that name no row. The rest are even, plus 1 if a match ended before the character.
  private static final int UNKNOWN = 0;
  private static final int FAILED = -2;
  private static final int MATCHED = -1;

  /// A bound on the steps of all states together, for each state that it may have.
  private static final int STEPS_PER_STATE = 64;

  private final States states;
  private final Alphabet alphabet;
  private final boolean searches;
  private final boolean startsAnywhere;
  private final boolean hasAnchors;
  private final int mostStates;
  private final List<State> known = new ArrayList<>();
  private final Map<State, Integer> rows = new HashMap<>();
  private final int[] firstRows = new int[Before.values().length];
  private int[] table = new int[4 * ROW];
  private int heldSteps;
  private int matchStart;
  private long work;

  /// @param searches whether it is for [#isFoundIn], and not for [#find]
  Automaton(Program program, boolean searches, int mostStates) {
    this.states = new States(program, searches);
    this.alphabet = new Alphabet(program);
    this.searches = searches;
    this.startsAnywhere = !program.startsAtTextStart();
    this.hasAnchors = program.hasAnchors();
    this.mostStates = mostStates;
    forget();
  }

  /// Whether any part of the text from `start` to `end` matches.
  boolean isFoundIn(byte[] bytes, int start, int end, Evaluation evaluation) {
    int row = firstRows[Before.NOTHING.ordinal()];
    int at = start;
    while (true) {
      at = skip(row, row, bytes, at, end);
      if (at == end) {
        return atEnd(row, evaluation) == MATCHED;
      }
      row = next(row, bytes, at, evaluation);
      if (row < 0) {
        return row == MATCHED;
      }
      at += Utf8.width(bytes[at]);
    }
  }

  /// The end of the first match that starts at or after `from`, or -1. Of those that start at one
  /// place it takes the one that backtracking would. The pattern must not match the empty text.
  int find(byte[] bytes, int start, int from, int end, Evaluation evaluation) {
    for (int at = from; at < end && (startsAnywhere || at == start); at += Utf8.width(bytes[at])) {
      if (!hasAnchors) {
        at = skip(firstRows[0], FAILED, bytes, at, end);
        if (at == end) {
          break;
        }
      }
      Before before =
          at == start ? Before.NOTHING : bytes[at - 1] == '\n' ? Before.NEWLINE : Before.OTHER;
      int row = next(firstRows[before.ordinal()], bytes, at, evaluation);
      if (row != FAILED) {
        int matchEnd = finish(row, bytes, at + Utf8.width(bytes[at]), end, evaluation);
        if (matchEnd >= 0) {
          matchStart = at;
          return matchEnd;
        }
      }
    }
    return -1;
  }

  /// Where the match that was last found starts.
  int matchStart() {
    return matchStart;
  }

  /// Passes the bytes that have `entry` in a row. Most do, and no load waits for the one before.
  private int skip(int row, int entry, byte[] bytes, int from, int end) {
    int[] entries = table;
    int at = from;
    while (at < end && entries[row + (bytes[at] & 0xFF)] == entry) {
      at++;
    }
    return at;
  }

  private int finish(int firstRow, byte[] bytes, int from, int end, Evaluation evaluation) {
    int matchEnd = -1;
    int row = firstRow;
    int at = from;
    while (row > 0) {
      int entry = at == end ? atEnd(row, evaluation) : next(row, bytes, at, evaluation);
      matchEnd = (entry & 1) != 0 ? at : matchEnd;
      row = entry & ~1;
      at += row > 0 ? Utf8.width(bytes[at]) : 0;
    }
    // Each place may be tried in turn, so the time is not linear here.
    work += at - from;
    if (work > 1 << 20) {
      work = 0;
      evaluation.checkCancelled();
    }
    return matchEnd;
  }

  private int next(int row, byte[] bytes, int at, Evaluation evaluation) {
    int codePoint = Utf8.codePoint(bytes, at);
    int column = codePoint < 128 ? codePoint : END_COLUMN + alphabet.number(codePoint);
    int entry = table[row + column];
    return entry != UNKNOWN ? entry : learn(row, column, codePoint, evaluation);
  }

  private int atEnd(int row, Evaluation evaluation) {
    int entry = table[row + END_COLUMN];
    return entry != UNKNOWN ? entry : learn(row, END_COLUMN, States.END, evaluation);
  }

  private int learn(int row, int column, int codePoint, Evaluation evaluation) {
    evaluation.checkCancelled();
    State next = states.next(known.get(row / ROW - 1), codePoint);
    boolean isLast =
        codePoint == States.END
            || (searches && next.matched())
            || (next.steps().isEmpty() && !(searches && startsAnywhere));
    boolean isFull =
        !isLast && (known.size() >= mostStates || heldSteps > STEPS_PER_STATE * mostStates);
    if (isFull) {
      forget();
    }
    int entry = (isLast ? FAILED : row(next)) + (next.matched() ? 1 : 0);
    if (!isFull && column != END_COLUMN + Alphabet.OVERFLOW) {
      table[row + column] = entry;
      if (codePoint >= 128 && states.triedOnlyAscii()) {
        Arrays.fill(table, row + 128, row + END_COLUMN, entry);
      }
    }
    return entry;
  }

  private int row(State state) {
    Integer row = rows.get(state);
    if (row == null) {
      known.add(state);
      heldSteps += state.steps().size();
      row = known.size() * ROW;
      rows.put(state, row);
      if (row + ROW > table.length) {
        table =
            Arrays.copyOf(table, Math.max(row + ROW, Math.min(2 * row, (mostStates + 1) * ROW)));
      }
    }
    return row;
  }

  private void forget() {
    known.clear();
    rows.clear();
    heldSteps = 0;
    Arrays.fill(table, UNKNOWN);
    for (Before before : Before.values()) {
      firstRows[before.ordinal()] = row(states.first(before));
    }
  }
}
