package dev.kindred.gremlin.limit;

import dev.kindred.gremlin.limit.GuardStep.Check;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.AsNumberStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.AsStringGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.AsStringLocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.CombineStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.ConcatStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.ConjoinStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.FoldStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.FormatStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.ProductStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.ReplaceGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.ReplaceLocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.SplitGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.SplitLocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.sideEffect.AggregateStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.BulkSet;
import org.jspecify.annotations.Nullable;

/// Foresees how much a step will make of one traverser, for the steps that can make so much at once
/// that measuring afterwards would be too late.
final class Growth {
  /// A builder that doubles, and the copy that is made of it.
  private static final int COPIES = 3;

  /// A list of two, and the reference to it.
  private static final int PAIR = 64;

  private final Step<?, ?> step;
  private final Meter meter;

  /// Of the present traverser and the operands so far: their bytes, or for a product its items.
  private double operands;

  Growth(Step<?, ?> step, Meter meter) {
    this.step = step;
    this.meter = meter;
  }

  /// The check of each traverser that reaches the step, or null if it needs none.
  @Nullable Check ofInput() {
    return switch (step) {
      case FoldStep<?, ?> fold when fold.isListFold() ->
          (traverser, _) -> meter.expect((double) COPIES * Sizes.REFERENCE * traverser.bulk());
      case AggregateStep<?> aggregate when !keepsBulks(aggregate) ->
          (traverser, _) -> {
            operands += traverser.bulk();
            meter.expect(Sizes.REFERENCE * operands);
          };
      case ProductStep<?, ?> product ->
          (traverser, _) -> {
            operands = items(traverser.get());
            meter.expect(PAIR * operands * items(product.getParameterItems()));
          };
      case ConcatStep<?> _, FormatStep<?> _, CombineStep<?, ?> _ ->
          (_, bytes) -> {
            operands = bytes;
            meter.expect(COPIES * operands);
          };
      case ConjoinStep<?> conjoin ->
          (traverser, bytes) ->
              meter.expect(
                  COPIES * (bytes + 2 * items(traverser.get()) * conjoin.getDelimiter().length()));
      case ReplaceGlobalStep<?, ?> _, ReplaceLocalStep<?, ?> _ -> {
        String sought = argument("oldChar");
        double gain = argument("newChar").length() - sought.length();
        yield (traverser, bytes) ->
            meter.expect(COPIES * (bytes + 2 * gain * occurrences(traverser.get(), sought)));
      }
      case SplitGlobalStep<?, ?> _, SplitLocalStep<?, ?> _ -> {
        String separator = argument("separator");
        yield (traverser, bytes) ->
            meter.expect(
                bytes
                    + (separator.isEmpty() ? bytes / 2.0 : occurrences(traverser.get(), separator))
                        * (Sizes.OBJECT + Sizes.REFERENCE));
      }
      case AsStringGlobalStep<?, ?> _, AsStringLocalStep<?, ?> _ ->
          (_, bytes) -> meter.expect((double) COPIES * bytes);
      case AsNumberStep<?> _ ->
          (traverser, _) ->
              Sizes.ofDigits(traverser.get() instanceof String text ? text.length() : 0);
      default -> null;
    };
  }

  /// The check of each value that a child traversal gives the step, or null if it needs none.
  @Nullable Check ofOperand() {
    return switch (step) {
      case ProductStep<?, ?> _ ->
          (traverser, _) -> meter.expect(PAIR * operands * items(traverser.get()));
      case ConcatStep<?> _, FormatStep<?> _, CombineStep<?, ?> _ ->
          (_, bytes) -> {
            operands += bytes;
            meter.expect(COPIES * operands);
          };
      case AggregateStep<?> _ -> Check.NONE;
      default -> null;
    };
  }

  private static boolean keepsBulks(AggregateStep<?> step) {
    Object collected = step.getTraversal().getSideEffects().get(step.getSideEffectKey());
    return collected instanceof BulkSet<?>;
  }

  /// A string that the step was given, for which it has no getter.
  private String argument(String name) {
    try {
      Field field = step.getClass().getDeclaredField(name);
      field.setAccessible(true);
      return Objects.toString(field.get(step), "");
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static double items(@Nullable Object value) {
    return switch (value) {
      case BulkSet<?> bag -> (double) bag.longSize();
      case Collection<?> items -> items.size();
      case null, default -> 1;
    };
  }

  private static double occurrences(@Nullable Object value, String sought) {
    return switch (value) {
      case String text -> StringUtils.countMatches(text, sought);
      case Collection<?> items ->
          items.stream().mapToDouble(item -> occurrences(item, sought)).sum();
      case null, default -> 0;
    };
  }
}
