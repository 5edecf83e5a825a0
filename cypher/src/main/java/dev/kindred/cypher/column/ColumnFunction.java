package dev.kindred.cypher.column;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.cypher.function.ExprFunction;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.kernel.Kernel;
import dev.kindred.functions.kernel.Vectorized;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// An expression in which every operator and function has a kernel.
public final class ColumnFunction implements Vectorized {
  private final ExprFunction exact;
  private final Supplier<Stage> stages;
  private final boolean readsText;

  private ColumnFunction(ExprFunction exact, Supplier<Stage> stages, boolean readsText) {
    this.exact = exact;
    this.stages = stages;
    this.readsText = readsText;
  }

  /// The same function, with a kernel if it can have one.
  public static ScalarFunction of(ExprFunction exact) {
    Stages chooser = new Stages(exact.variables());
    Supplier<Stage> stages = exact.nodes().length > 0 ? null : chooser.of(exact.expression());
    return stages == null ? exact : new ColumnFunction(exact, stages, chooser.readsText());
  }

  /// The function that defines its results.
  public ExprFunction exact() {
    return exact;
  }

  @Override
  public boolean isPortable() {
    return exact.isPortable();
  }

  @Override
  public Kernel kernel() {
    Stage stage = stages.get();
    Stage.Computed root =
        stage instanceof Stage.Computed computed
            ? computed
            : new Choices.Coalesce(new Stage[] {stage});
    return new Kernel() {
      @Override
      public void apply(Column[] arguments, Column result) {
        root.fill(arguments, result);
      }

      @Override
      public boolean givesNull(int row) {
        return !exact.isTotal() && root.isNull(row);
      }

      @Override
      public boolean readsText() {
        return readsText;
      }
    };
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    return exact.apply(arguments, evaluation);
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public boolean isTotal() {
    return exact.isTotal();
  }

  @Override
  public String describe(List<String> arguments) {
    return exact.describe(arguments);
  }
}
