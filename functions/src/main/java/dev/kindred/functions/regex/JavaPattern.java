package dev.kindred.functions.regex;

import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/// Writes a tree as a pattern for `java.util.regex`.
///
/// A back-reference to a group that took no part matches the empty string in XPath, and fails in
/// Java. So such a group starts with a marker, an empty group that tells whether it took part.
final class JavaPattern {
  /// The dead branch keeps Java from a shortcut that leaves the marker set after backtracking.
  private static final String MARKER = "(?:()|(?!))";

  private final PatternReader.Tree tree;
  private final StringBuilder text = new StringBuilder();

  private JavaPattern(PatternReader.Tree tree) {
    this.tree = tree;
  }

  static Pattern of(PatternReader.Tree tree) {
    JavaPattern writer = new JavaPattern(tree);
    writer.write(tree.root());
    return Pattern.compile(writer.text.toString());
  }

  /// The number that a group has in Java's pattern, where markers count too.
  static int number(PatternReader.Tree tree, int group) {
    return group + tree.referenced().get(0, group).cardinality();
  }

  private void write(Node node) {
    switch (node) {
      case Node.Literal(int codePoint) -> text.append(CharacterReader.escaped(codePoint));
      case Node.OneOf oneOf -> text.append(oneOf.set());
      case Node.JavaEscape(String escape) -> text.append(escape);
      case Node.Sequence(List<Node> parts) -> parts.forEach(this::write);
      case Node.Choice(List<Node> branches) -> {
        for (int index = 0; index < branches.size(); index++) {
          text.append(index == 0 ? "(?:" : "|");
          write(branches.get(index));
        }
        text.append(')');
      }
      case Node.Group(int number, Node body) ->
          enclose(tree.referenced().get(number) ? "(" + MARKER : "(", body);
      case Node.JavaGroup(String opening, Node body) -> enclose(opening, body);
      case Node.Repeat repeat -> repeat(repeat);
      case Node.BackReference reference -> reference(reference);
      case Node.Anchor anchor ->
          text.append(
              switch (anchor) {
                case TEXT_START -> "\\A";
                case TEXT_END -> "\\z";
                case LINE_START -> "(?:\\A|(?<=\\n)(?!\\z))";
                case LINE_END -> "(?:(?=\\n)|(?<!\\n)\\z)";
              });
    }
  }

  private void enclose(String opening, Node body) {
    text.append(opening);
    write(body);
    text.append(')');
  }

  private void repeat(Node.Repeat repeat) {
    switch (repeat.body()) {
      case Node.Literal _, Node.OneOf _, Node.Group _, Node.Choice _ -> write(repeat.body());
      default -> enclose("(?:", repeat.body());
    }
    text.append('{').append(repeat.least()).append(',');
    if (repeat.most() != Node.Repeat.UNBOUNDED) {
      text.append(repeat.most());
    }
    text.append(
        switch (repeat.greed()) {
          case GREEDY -> "}";
          case RELUCTANT -> "}?";
          case POSSESSIVE -> "}+";
        });
  }

  private void reference(Node.BackReference reference) {
    int number = number(tree, reference.group());
    text.append(reference.ignoresCase() ? "(?iu:\\" : "(?:\\").append(number);
    if (reference.followsGroup()) {
      text.append("|(?!\\").append(number + 1).append(')');
    } else if (number > 9) {
      throw new PatternSyntaxException("A back-reference precedes its group", text.toString(), -1);
    }
    text.append(')');
  }
}
