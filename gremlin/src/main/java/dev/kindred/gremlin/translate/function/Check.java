package dev.kindred.gremlin.translate.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.WatchedText;
import dev.kindred.gremlin.structure.GremlinValues;
import dev.kindred.gremlin.translate.read.Held;
import dev.kindred.gremlin.translate.read.Test;
import dev.kindred.store.term.Term;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.tinkerpop.gremlin.process.traversal.Compare;
import org.apache.tinkerpop.gremlin.process.traversal.Contains;
import org.apache.tinkerpop.gremlin.process.traversal.Text;
import org.jspecify.annotations.Nullable;

/// Whether its first argument, an object of a key, passes a test. TinkerPop's own comparisons
/// decide. A test of text fails for any other value, where TinkerPop would throw, since a plan may
/// try it on rows that the traversal would have dropped.
///
/// @param operands the slots of the test whose values are the further arguments
public record Check(Term key, Test test, List<Held.Slot> operands) implements Pure {
  public Check(Term key, Test test) {
    this(key, test, List.of());
  }

  @Override
  public Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    Term object = arguments[0];
    return Literals.truth(
        object != null
            && !Literals.isResource(object)
            && holds(test, GremlinValues.toJava(key, object), arguments, evaluation));
  }

  public boolean passes(Term object, Evaluation evaluation) {
    return apply(new Term[] {object}, evaluation).equals(Term.TRUE);
  }

  private boolean holds(
      Test part, @Nullable Object value, @Nullable Term[] arguments, Evaluation evaluation) {
    return switch (part) {
      case Test.Not(Test inner) -> !holds(inner, value, arguments, evaluation);
      case Test.All(List<Test> tests) ->
          tests.stream().allMatch(each -> holds(each, value, arguments, evaluation));
      case Test.Any(List<Test> tests) ->
          tests.stream().anyMatch(each -> holds(each, value, arguments, evaluation));
      case Test.Leaf leaf when leaf.operand() instanceof Held.Slot slot -> {
        Term other = arguments[1 + operands.indexOf(slot)];
        yield other != null && ((Compare) leaf.operator()).test(value, Literals.toJava(other));
      }
      case Test.Leaf leaf ->
          switch (leaf.operator()) {
            case Compare compare -> compare.test(value, leaf.operand());
            case Contains contains -> contains.test(value, (Collection<?>) leaf.operand());
            case Text search ->
                value instanceof String text && search.test(text, (String) leaf.operand());
            case Test.Regex(Pattern pattern, boolean negated) ->
                value instanceof String text
                    && pattern.matcher(new WatchedText(text, evaluation)).find() != negated;
            default -> throw new IllegalArgumentException(leaf.toString());
          };
    };
  }

  @Override
  public String title() {
    return "is";
  }

  @Override
  public String describe(List<String> arguments) {
    return arguments.getFirst() + " " + describe(test, arguments);
  }

  private String describe(Test part, List<String> arguments) {
    return switch (part) {
      case Test.Not(Test inner) -> "not(" + describe(inner, arguments) + ")";
      case Test.All(List<Test> tests) -> describe(tests, " and ", arguments);
      case Test.Any(List<Test> tests) -> describe(tests, " or ", arguments);
      case Test.Leaf leaf when leaf.operator() instanceof Test.Regex regex -> regex.toString();
      case Test.Leaf leaf when leaf.operand() instanceof Held.Slot slot ->
          leaf.operator() + "(" + arguments.get(1 + operands.indexOf(slot)) + ")";
      case Test.Leaf leaf -> leaf.operator() + "(" + leaf.operand() + ")";
    };
  }

  private String describe(List<Test> tests, String word, List<String> arguments) {
    return tests.stream()
        .map(each -> describe(each, arguments))
        .collect(Collectors.joining(word, "(", ")"));
  }
}
