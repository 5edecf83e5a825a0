package dev.kindred.functions.regex;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A part of a pattern, with its flags already applied.
sealed interface Node {
  /// One given character.
  record Literal(int codePoint) implements Node {}

  /// Any one character of a set, which is written in Java's syntax.
  ///
  /// @param members its characters, if the pattern just lists them
  record OneOf(String set, @Nullable BitSet members) implements Node {
    OneOf(String set) {
      this(set, null);
    }
  }

  record Sequence(List<Node> parts) implements Node {}

  /// The earlier of two branches that match is preferred.
  record Choice(List<Node> branches) implements Node {}

  /// A capturing group. They are numbered from 1.
  record Group(int number, Node body) implements Node {}

  record Repeat(Node body, int least, int most, Greed greed) implements Node {
    static final int UNBOUNDED = Integer.MAX_VALUE;
  }

  /// The text that a group captured. One that stands before its group's end is Java's alone.
  record BackReference(int group, boolean followsGroup, boolean ignoresCase) implements Node {}

  /// A look-around or an atomic group, which starts with `opening` in Java's syntax.
  record JavaGroup(String opening, Node body) implements Node {}

  /// An escape such as `\b`, which only Java has.
  record JavaEscape(String text) implements Node {}

  enum Anchor implements Node {
    TEXT_START,
    TEXT_END,
    LINE_START,
    LINE_END
  }

  enum Greed {
    GREEDY,
    RELUCTANT,
    POSSESSIVE
  }
}
