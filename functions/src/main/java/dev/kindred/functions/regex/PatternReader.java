package dev.kindred.functions.regex;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.PatternSyntaxException;

/// Reads a pattern into a tree.
final class PatternReader {
  /// `referenced` holds the groups that have a back-reference.
  record Tree(Node root, int groups, Map<String, Integer> names, BitSet referenced) {}

  /// The letters of the flags that a pattern can switch, in the order of their bits.
  private static final String FLAGS = "ismxUudc";

  private final Source source;
  private final CharacterReader characters;
  private final Map<String, Integer> names = new HashMap<>();
  private final BitSet closed = new BitSet();
  private final BitSet referenced = new BitSet();
  private int groups;
  private int flags;

  private PatternReader(String pattern) {
    source = new Source(pattern);
    characters = new CharacterReader(source);
  }

  /// @throws PatternSyntaxException if the pattern or the flags are invalid
  static Tree read(String pattern, String flags) {
    if (!flags.chars().allMatch(flag -> "smixq".indexOf(flag) >= 0)) {
      throw new PatternSyntaxException("Unknown flag", flags, -1);
    }
    if (flags.contains("q")) {
      return new Tree(
          new Node.Sequence(literals(pattern, flags.contains("i"))), 0, Map.of(), new BitSet());
    }
    PatternReader reader = new PatternReader(flags.contains("x") ? stripped(pattern) : pattern);
    flags.chars().filter(flag -> flag != 'x').forEach(flag -> reader.set(flag, true));
    Node root = reader.choice();
    if (!reader.source.atEnd()) {
      throw reader.source.error("Unmatched )");
    }
    if (reader.referenced.length() > reader.groups + 1) {
      throw reader.source.error("A back-reference has no group");
    }
    return new Tree(root, reader.groups, reader.names, reader.referenced);
  }

  /// The pattern without the white space outside its classes.
  private static String stripped(String pattern) {
    StringBuilder kept = new StringBuilder();
    int depth = 0;
    boolean escaped = false;
    for (int index = 0; index < pattern.length(); index++) {
      char each = pattern.charAt(index);
      if (depth > 0 || " \t\n\r".indexOf(each) < 0) {
        kept.append(each);
        if (!escaped && each == '[') {
          depth++;
        } else if (!escaped && each == ']' && depth > 0) {
          depth--;
        }
        escaped = !escaped && each == '\\';
      }
    }
    return kept.toString();
  }

  private static List<Node> literals(String text, boolean ignoresCase) {
    return text.codePoints().mapToObj(each -> CharacterReader.literal(each, ignoresCase)).toList();
  }

  private boolean has(char flag) {
    return (flags & (1 << FLAGS.indexOf(flag))) != 0;
  }

  private void set(int flag, boolean on) {
    int bit = 1 << FLAGS.indexOf(flag);
    flags = on ? flags | bit : flags & ~bit;
  }

  private Node choice() {
    List<Node> branches = new ArrayList<>();
    do {
      branches.add(sequence());
    } while (source.accept("|"));
    return branches.size() == 1 ? branches.getFirst() : new Node.Choice(branches);
  }

  private Node sequence() {
    List<Node> parts = new ArrayList<>();
    boolean repeatable = false;
    while (true) {
      if (has('x')) {
        source.skipComments();
      }
      if (source.atEnd() || source.sees("|") || source.sees(")")) {
        return parts.size() == 1 ? parts.getFirst() : new Node.Sequence(parts);
      }
      if ("?*+{".indexOf(source.peek()) >= 0) {
        if (!repeatable) {
          throw source.error("Nothing to repeat");
        }
        parts.add(repeat(parts.removeLast()));
        repeatable = false;
      } else {
        List<Node> atoms = atoms();
        parts.addAll(atoms);
        repeatable = !atoms.isEmpty();
      }
    }
  }

  private Node repeat(Node body) {
    int sign = source.next();
    int least = sign == '+' ? 1 : 0;
    int most = sign == '?' ? 1 : Node.Repeat.UNBOUNDED;
    if (sign == '{') {
      least = source.number(10, 1, Integer.MAX_VALUE);
      if (!source.accept(",")) {
        most = least;
      } else if (!source.sees("}")) {
        most = source.number(10, 1, Integer.MAX_VALUE);
      }
      source.expect("}");
      if (most < least) {
        throw source.error("The counts run backwards");
      }
    }
    Node.Greed greed =
        source.accept("?")
            ? Node.Greed.RELUCTANT
            : source.accept("+") ? Node.Greed.POSSESSIVE : Node.Greed.GREEDY;
    return new Node.Repeat(body, least, most, greed);
  }

  /// One atom, but for `\Q`, which gives several, and a switch of flags, which gives none.
  private List<Node> atoms() {
    if (source.accept("\\Q")) {
      return literals(source.quoted(), has('i'));
    }
    if (source.accept("(")) {
      return group();
    }
    int first = source.next();
    return List.of(
        switch (first) {
          case '.' -> new Node.OneOf(has('s') ? "(?s:.)" : "[^\\n\\r]");
          case '^' -> has('m') ? Node.Anchor.LINE_START : Node.Anchor.TEXT_START;
          case '$' -> has('m') ? Node.Anchor.LINE_END : Node.Anchor.TEXT_END;
          case '[' -> {
            Node.OneOf listed = characters.characterClass(has('i'), has('x'));
            yield new Node.OneOf(scoped(listed.set()), listed.members());
          }
          case '\\' -> escape();
          default -> CharacterReader.literal(first, has('i'));
        });
  }

  private String scoped(String java) {
    return has('U') ? "(?U:" + java + ")" : java;
  }

  private List<Node> group() {
    if (!source.accept("?")) {
      return List.of(capture());
    }
    for (String sign : List.of("=", "!", "<=", "<!", ">")) {
      if (source.accept(sign)) {
        return List.of(new Node.JavaGroup("(?" + sign, body(flags)));
      }
    }
    if (source.accept("<")) {
      String name = source.until(">");
      if (!name.matches("[a-zA-Z][a-zA-Z0-9]*") || names.put(name, groups + 1) != null) {
        throw source.error("A group's name must be a new word");
      }
      return List.of(capture());
    }
    int outerFlags = flags;
    switchFlags(true);
    if (source.accept("-")) {
      switchFlags(false);
    }
    if (source.accept(")")) {
      return List.of();
    }
    source.expect(":");
    return List.of(body(outerFlags));
  }

  private void switchFlags(boolean on) {
    while (FLAGS.indexOf(source.peek()) >= 0) {
      set(source.next(), on);
    }
  }

  private Node capture() {
    int number = ++groups;
    Node body = body(flags);
    closed.set(number);
    return new Node.Group(number, body);
  }

  private Node body(int outerFlags) {
    source.descend();
    Node body = choice();
    source.expect(")");
    source.ascend();
    flags = outerFlags;
    return body;
  }

  private Node escape() {
    if (source.peekDigit(10) > 0) {
      return reference(source.groupNumber(groups));
    }
    if (source.accept("k<")) {
      Integer group = names.get(source.until(">"));
      if (group == null) {
        throw source.error("No group has this name");
      }
      return reference(group);
    }
    if (source.accept("A")) {
      return Node.Anchor.TEXT_START;
    }
    if (source.accept("z")) {
      return Node.Anchor.TEXT_END;
    }
    for (String escape : List.of("b{g}", "b", "B", "G", "R", "X", "Z")) {
      if (source.accept(escape)) {
        return new Node.JavaEscape(scoped("\\" + escape));
      }
    }
    String set = characters.escapedSet(has('i'));
    return set != null
        ? new Node.OneOf(scoped(set))
        : CharacterReader.literal(characters.escapedCharacter(), has('i'));
  }

  private Node reference(int group) {
    referenced.set(group);
    return new Node.BackReference(group, closed.get(group), has('i'));
  }
}
