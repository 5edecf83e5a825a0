package dev.kindred.gremlin.translate.read;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.tinkerpop.gremlin.process.traversal.Compare;
import org.apache.tinkerpop.gremlin.process.traversal.Contains;
import org.apache.tinkerpop.gremlin.process.traversal.NotP;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.Text;
import org.apache.tinkerpop.gremlin.process.traversal.TextP;
import org.apache.tinkerpop.gremlin.process.traversal.util.AndP;
import org.apache.tinkerpop.gremlin.process.traversal.util.ConnectiveP;
import org.jspecify.annotations.Nullable;

/// Reads TinkerPop's predicates.
final class Tests {
  private static final Set<Class<?>> PLAIN = Set.of(P.class, TextP.class);

  private Tests() {}

  static Test read(@Nullable P<?> predicate) {
    return read(predicate, leaf -> leaf);
  }

  /// @param leaves replaces each leaf, from left to right
  static Test read(@Nullable P<?> predicate, Function<Test.Leaf, Test> leaves) {
    return switch (predicate) {
      case null -> throw new Untranslatable();
      case NotP<?> not -> {
        // TinkerPop tests the operands of a negated connective only by its own `negate`.
        Untranslatable.unless(!(not.negate() instanceof ConnectiveP));
        yield new Test.Not(read(not.negate(), leaves));
      }
      case ConnectiveP<?> connective -> {
        List<Test> tests = new ArrayList<>();
        connective.getPredicates().forEach(each -> tests.add(read(each, leaves)));
        yield connective instanceof AndP ? new Test.All(tests) : new Test.Any(tests);
      }
      default -> {
        BiPredicate<?, ?> operator = predicate.getBiPredicate();
        Object operand = predicate.getValue();
        Untranslatable.unless(
            PLAIN.contains(predicate.getClass())
                && (operator instanceof Compare
                    || (operator instanceof Contains && operand instanceof Collection)
                    || ((operator instanceof Text || operator instanceof Text.RegexPredicate)
                        && operand instanceof String)));
        yield leaves.apply(
            new Test.Leaf(
                operator instanceof Text.RegexPredicate regex
                    ? new Test.Regex(Pattern.compile(regex.getPattern()), regex.isNegate())
                    : operator,
                operator instanceof Contains && operand instanceof Collection<?> all
                    ? new ArrayList<@Nullable Object>(all)
                    : operand));
      }
    };
  }
}
