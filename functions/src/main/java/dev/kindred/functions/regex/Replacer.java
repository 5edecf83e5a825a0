package dev.kindred.functions.regex;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.KindredException;
import java.util.Arrays;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/// Does a [Replacement] on slices of UTF-8. For one thread.
final class Replacer {
  private static final int LONGEST = Integer.MAX_VALUE - 8;

  private final Regex regex;
  private final Evaluation evaluation;
  private final byte[][] texts;
  private final int[] groups;

  private final @Nullable ByteSubstitution substitution;

  /// Rules out the texts without a match, in linear time.
  private final @Nullable Searcher filter;

  /// Finds the matches, where no part of one is asked for.
  private final @Nullable Automaton finder;

  private final SliceChars chars;
  private final Matcher matcher;
  private byte[] result = new byte[256];
  private int length;

  Replacer(Replacement replacement, Evaluation evaluation) {
    this.evaluation = evaluation;
    regex = replacement.regex();
    texts = replacement.texts().stream().map(text -> text.getBytes(UTF_8)).toArray(byte[][]::new);
    groups = replacement.groups().stream().mapToInt(Integer::intValue).toArray();
    Program program = regex.program();
    substitution = ByteSubstitution.of(replacement);
    filter = program == null ? null : new Searcher(regex, evaluation);
    finder =
        program == null || program.repeatsEmptyText() || Arrays.stream(groups).anyMatch(n -> n > 0)
            ? null
            : new Automaton(program, false, Searcher.MOST_STATES);
    chars = new SliceChars(evaluation);
    matcher = regex.matcher(chars);
  }

  /// Replaces in the text from `start` to `end`, and gives the length of the [#result].
  int replace(byte[] bytes, int start, int end) {
    if (substitution != null) {
      if (end - start > result.length) {
        grow(end - start);
      }
      return substitution.apply(bytes, start, end, result);
    }
    length = 0;
    int copied = start;
    if (filter == null || filter.isFoundIn(bytes, start, end)) {
      copied =
          finder == null ? byMatcher(bytes, start, end) : byAutomaton(finder, bytes, start, end);
    }
    append(bytes, copied, end);
    return length;
  }

  /// The last result, which the next overwrites.
  byte[] result() {
    return result;
  }

  private int byAutomaton(Automaton automaton, byte[] bytes, int start, int end) {
    int copied = start;
    int matchEnd;
    while ((matchEnd = automaton.find(bytes, start, copied, end, evaluation)) >= 0) {
      append(bytes, copied, automaton.matchStart());
      appendText(0);
      for (int index = 0; index < groups.length; index++) {
        append(bytes, automaton.matchStart(), matchEnd);
        appendText(index + 1);
      }
      copied = matchEnd;
    }
    return copied;
  }

  private int byMatcher(byte[] bytes, int start, int end) {
    int copied = start;
    matcher.reset(chars.read(bytes, start, end));
    while (regex.findWhole(matcher, chars)) {
      append(bytes, copied, chars.offset(matcher.start()));
      appendText(0);
      for (int index = 0; index < groups.length; index++) {
        int group = groups[index];
        if (matcher.start(group) >= 0) {
          append(bytes, chars.offset(matcher.start(group)), chars.offset(matcher.end(group)));
        }
        appendText(index + 1);
      }
      copied = chars.offset(matcher.end());
    }
    return copied;
  }

  private void appendText(int index) {
    append(texts[index], 0, texts[index].length);
  }

  private void append(byte[] bytes, int start, int end) {
    int count = end - start;
    if (count > result.length - length) {
      grow((long) length + count);
    }
    if (count < 8) {
      for (int index = 0; index < count; index++) {
        result[length + index] = bytes[start + index];
      }
    } else {
      System.arraycopy(bytes, start, result, length, count);
    }
    length += count;
  }

  private void grow(long needed) {
    evaluation.checkRoom(4 * needed);
    if (needed > LONGEST) {
      throw new KindredException("The result of REPLACE is longer than 2 GB");
    }
    result = Arrays.copyOf(result, (int) Math.min(2 * needed, LONGEST));
  }
}
