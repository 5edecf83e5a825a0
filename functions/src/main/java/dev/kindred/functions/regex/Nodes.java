package dev.kindred.functions.regex;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Facts about a pattern that its tree shows.
final class Nodes {
  private Nodes() {}

  /// Whether it matches where the whole text is empty.
  static boolean matchesEmptyText(Node node) {
    return switch (node) {
      case Node.Literal _, Node.OneOf _ -> false;
      case Node.Anchor _ -> true;
      case Node.BackReference reference -> reference.followsGroup();
      case Node.Sequence(List<Node> parts) -> parts.stream().allMatch(Nodes::matchesEmptyText);
      case Node.Choice(List<Node> branches) -> branches.stream().anyMatch(Nodes::matchesEmptyText);
      case Node.Group group -> matchesEmptyText(group.body());
      case Node.Repeat repeat -> repeat.least() == 0 || matchesEmptyText(repeat.body());
      case Node.JavaGroup(String opening, Node body) ->
          matchesEmptyText(body) != opening.endsWith("!");
      case Node.JavaEscape(String text) -> Pattern.matches(text, "");
    };
  }

  /// The characters of a node that takes one, if they are known and all ASCII.
  static @Nullable BitSet asciiMembers(Node node) {
    BitSet members = node instanceof Node.OneOf oneOf ? oneOf.members() : null;
    if (node instanceof Node.Literal(int codePoint) && codePoint < 128) {
      members = new BitSet();
      members.set(codePoint);
    }
    return members != null && members.length() <= 128 ? members : null;
  }

  /// What must match one after another, with the brackets of groups taken away.
  static List<Node> parts(Node node) {
    return switch (node) {
      case Node.Sequence(List<Node> parts) ->
          parts.stream().flatMap(part -> parts(part).stream()).toList();
      case Node.Group group -> parts(group.body());
      default -> List.of(node);
    };
  }

  /// The characters with which `parts` starts, as far as they are given ones.
  static String leadingText(List<Node> parts) {
    StringBuilder text = new StringBuilder();
    for (Node part : parts) {
      if (!(part instanceof Node.Literal(int codePoint))
          || Character.getType(codePoint) == Character.SURROGATE) {
        break;
      }
      text.appendCodePoint(codePoint);
    }
    return text.toString();
  }
}
