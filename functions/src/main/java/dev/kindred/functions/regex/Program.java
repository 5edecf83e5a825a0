package dev.kindred.functions.regex;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// A pattern as a nondeterministic automaton: steps that name the steps after them by number.
final class Program {
  /// Counted repeats are written out, so a short pattern may need any number of steps.
  private static final int MOST_STEPS = 20_000;

  sealed interface Step {
    /// Takes one character of a set.
    record Take(int set, int next) implements Step {}

    /// Goes both ways, and prefers the first.
    record Fork(int first, int second) implements Step {}

    record Check(Node.Anchor anchor, int next) implements Step {}

    record Accept() implements Step {}
  }

  /// A set of characters: those that `pattern` matches, or else just `codePoint`.
  private record Characters(int codePoint, @Nullable Pattern pattern, boolean isAscii) {}

  private final List<Step> steps = new ArrayList<>(List.of(new Step.Accept()));
  private final List<Characters> sets = new ArrayList<>();
  private final Map<Node, Integer> setNumbers = new HashMap<>();
  private final int entry;
  private boolean hasAnchors;
  private boolean repeatsEmptyText;

  private Program(Node root) {
    entry = add(root, 0);
  }

  /// Null if the pattern is too large, or needs more than a finite automaton.
  static @Nullable Program of(Node root) {
    return size(root) <= MOST_STEPS ? new Program(root) : null;
  }

  /// No fewer than the steps that a node takes, or some number past the limit.
  private static long size(Node node) {
    long size =
        switch (node) {
          case Node.Literal _, Node.OneOf _, Node.Anchor _ -> 0;
          case Node.Sequence(List<Node> parts) -> parts.stream().mapToLong(Program::size).sum();
          case Node.Choice(List<Node> branches) ->
              branches.stream().mapToLong(Program::size).sum() + branches.size();
          case Node.Group group -> size(group.body());
          case Node.Repeat(Node body, int least, int most, Node.Greed greed) ->
              greed == Node.Greed.POSSESSIVE
                  ? MOST_STEPS
                  : (size(body) + 1) * (most == Node.Repeat.UNBOUNDED ? least + 1L : most);
          case Node.BackReference _, Node.JavaGroup _, Node.JavaEscape _ -> MOST_STEPS;
        };
    return Math.min(size, MOST_STEPS) + 1;
  }

  int entry() {
    return entry;
  }

  int stepCount() {
    return steps.size();
  }

  Step step(int number) {
    return steps.get(number);
  }

  int setCount() {
    return sets.size();
  }

  boolean contains(int set, int codePoint) {
    Characters characters = sets.get(set);
    return characters.pattern() == null
        ? characters.codePoint() == codePoint
        : characters.pattern().matcher(Character.toString(codePoint)).matches();
  }

  /// Whether a set is known to hold nothing beyond ASCII.
  boolean isAscii(int set) {
    return sets.get(set).isAscii();
  }

  boolean hasAnchors() {
    return hasAnchors;
  }

  /// Whether it is plain that a match can start only where the text does.
  boolean startsAtTextStart() {
    return steps.get(entry) instanceof Step.Check check && check.anchor() == Node.Anchor.TEXT_START;
  }

  /// Whether it repeats what may be empty. Backtracking may then end a match elsewhere.
  boolean repeatsEmptyText() {
    return repeatsEmptyText;
  }

  /// Adds the steps that match `node` and go on to `next`, and gives the first.
  private int add(Node node, int next) {
    return switch (node) {
      case Node.Literal _, Node.OneOf _ ->
          add(new Step.Take(setNumbers.computeIfAbsent(node, this::addSet), next));
      case Node.Anchor anchor -> {
        hasAnchors = true;
        yield add(new Step.Check(anchor, next));
      }
      case Node.Sequence(List<Node> parts) -> {
        int first = next;
        for (Node part : parts.reversed()) {
          first = add(part, first);
        }
        yield first;
      }
      case Node.Choice(List<Node> branches) -> {
        int first = add(branches.getLast(), next);
        for (int index = branches.size() - 2; index >= 0; index--) {
          first = add(new Step.Fork(add(branches.get(index), next), first));
        }
        yield first;
      }
      case Node.Group group -> add(group.body(), next);
      case Node.Repeat repeat -> addRepeat(repeat, next);
      case Node.BackReference _, Node.JavaGroup _, Node.JavaEscape _ ->
          throw new IllegalArgumentException("Not regular: " + node);
    };
  }

  private int addRepeat(Node.Repeat repeat, int next) {
    int first = next;
    if (repeat.most() == Node.Repeat.UNBOUNDED) {
      first = add(new Step.Fork(next, next));
      steps.set(first, fork(repeat, add(repeat.body(), first), next));
    } else {
      for (int count = repeat.least(); count < repeat.most(); count++) {
        first = add(fork(repeat, add(repeat.body(), first), next));
      }
    }
    for (int count = 0; count < repeat.least(); count++) {
      first = add(repeat.body(), first);
    }
    repeatsEmptyText |= repeat.most() > 0 && Nodes.matchesEmptyText(repeat.body());
    return first;
  }

  private static Step fork(Node.Repeat repeat, int again, int next) {
    return repeat.greed() == Node.Greed.GREEDY
        ? new Step.Fork(again, next)
        : new Step.Fork(next, again);
  }

  private int add(Step step) {
    steps.add(step);
    return steps.size() - 1;
  }

  private int addSet(Node node) {
    boolean isAscii = Nodes.asciiMembers(node) != null;
    sets.add(
        node instanceof Node.OneOf oneOf
            ? new Characters(-1, Pattern.compile(oneOf.set()), isAscii)
            : new Characters(((Node.Literal) node).codePoint(), null, isAscii));
    return sets.size() - 1;
  }
}
