package dev.kindred.engine.expression;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.TextSearch;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.batch.PassingTerms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Reading;
import dev.kindred.functions.kernel.Calculation;
import dev.kindred.functions.kernel.Effort;
import dev.kindred.functions.kernel.Kernel;
import dev.kindred.functions.kernel.Kernels;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.functions.xpath.OneOf;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/// Makes the evaluators of expressions, for one thread.
///
/// @param remembers whether a part of an expression may remember its results. It may not where the
///   whole does.
record Evaluators(Map<Variable, Integer> slots, Worker worker, boolean remembers) {
  Evaluators(Map<Variable, Integer> slots, Worker worker) {
    this(slots, worker, true);
  }

  Evaluator ids(Expression expression) {
    if (expression instanceof Variable variable) {
      int slot = slot(variable);
      return batch -> batch.column(slot);
    }
    if (expression instanceof Constant(Term term)) {
      long[] column = worker.constant(worker.terms().intern(term));
      return _ -> column;
    }
    if (expression instanceof Expression.Call call && call.function().property().isPresent()) {
      return new PropertyRead(
          worker, call.function(), call.arguments().stream().map(this::ids).toList());
    }
    if (expression instanceof Expression.Call call && call.function().members().isPresent()) {
      return new HeldMembership(
          worker,
          call.function(),
          ids(call.arguments().getFirst()),
          ids(call.arguments().getLast()));
    }
    ColumnEvaluator interned =
        remembering(
            expression, inner -> new Interning(worker, inner.column(expression, Reading.TERM)));
    long[] ids = new long[worker.capacity()];
    return batch -> {
      Column column = interned.evaluate(batch);
      long[] whole = column.onlyIds();
      if (whole != null) {
        return whole;
      }
      for (int row = 0; row < batch.size(); row++) {
        ids[row] = column.id(row);
      }
      return ids;
    };
  }

  Evaluator passing(Expression expression) {
    if (expression instanceof Operand) {
      return ids(expression);
    }
    Optional<PassingTerms.Source> source = worker.run().passing().open(worker.capacity());
    if (source.isEmpty()) {
      return ids(expression);
    }
    ColumnEvaluator values = column(expression, Reading.TERM);
    return batch -> source.get().pass(values.evaluate(batch));
  }

  ColumnEvaluator column(Expression expression, Reading reading) {
    if (expression instanceof Variable
        || (expression instanceof Expression.Call call && call.function().worksOnIds())) {
      return new ColumnReader(worker, ids(expression), reading);
    }
    if (expression instanceof Constant(Term term)) {
      return reading == Reading.TERM
          ? new ColumnReader(worker, ids(expression), reading)
          : new ConstantColumn(worker, term, reading);
    }
    ColumnEvaluator computed = remembering(expression, inner -> inner.compute(expression, reading));
    return reading == Reading.HEAD || reading == Reading.TEXT
        ? new AsText(worker, computed)
        : computed;
  }

  /// Evaluates an expression of at most one variable once for each id, if it is dear enough.
  private ColumnEvaluator remembering(
      Expression expression, Function<Evaluators, ColumnEvaluator> maker) {
    Set<Variable> read = remembers ? Expressions.variables(expression) : Set.of();
    if (!remembers || read.size() > 1 || !Expressions.isDeterministic(expression)) {
      return maker.apply(this);
    }
    ColumnEvaluator whole = maker.apply(new Evaluators(slots, worker, false));
    return isDear(expression)
        ? new Remembered(
            worker, read.isEmpty() ? Remembered.NO_SLOT : slot(read.iterator().next()), whole)
        : whole;
  }

  private static boolean isDear(Expression expression) {
    Effort effort = Effort.of(expression);
    // STR of a variable only decodes it, which is done once for each id of a batch anyway.
    boolean decodesOnly =
        effort.nodes() == 2
            && expression instanceof Expression.Call call
            && call.function() == Builtin.STR;
    return effort.exactCalls() + effort.textPasses() > 0 && !decodesOnly;
  }

  private ColumnEvaluator compute(Expression expression, Reading reading) {
    return switch (expression) {
      case Expression.Call call when call.function() == Builtin.IF ->
          Branches.choice(
              worker,
              column(call.arguments().getFirst(), Reading.VALUE),
              parts(call.arguments().subList(1, 3), reading));
      case Expression.Call call when call.function() == Builtin.COALESCE ->
          Branches.firstBound(worker, parts(call.arguments(), reading));
      case Expression.Call call
          when call.function() instanceof OneOf items
              && call.arguments().getFirst() instanceof Variable variable ->
          new IdMembership(
              worker,
              items,
              ids(variable),
              new Part(
                  worker,
                  new int[] {slot(variable)},
                  () -> call(items, call.arguments(), Reading.VALUE)));
      case Expression.Call call -> call(call.function(), call.arguments(), reading);
      case Expression.TextTest test -> compute(TextSearch.of(test, test.variable()), reading);
      case Expression.Compare compare ->
          new IdComparison(
              worker,
              compare.comparison(),
              ids(compare.left()),
              ids(compare.right()),
              part(
                  new Expression.Call(compare.function(), Expressions.operands(compare)),
                  Reading.VALUE));
      case Expression.And and ->
          Logic.decidedBy(false, worker, parts(and.operands(), Reading.VALUE));
      case Expression.Or or -> Logic.decidedBy(true, worker, parts(or.operands(), Reading.VALUE));
      case Expression.Not not -> Logic.not(worker, column(not.operand(), Reading.VALUE));
      case Expression.Bound bound -> Logic.bound(worker, ids(bound.variable()));
      case Expression.SameTerm same -> Logic.sameTerm(worker, ids(same.left()), ids(same.right()));
      case Operand _, Expression.Exists _ ->
          throw new IllegalArgumentException(expression + " is not computed here");
    };
  }

  private ColumnEvaluator call(
      ScalarFunction function, List<Expression> arguments, Reading wanted) {
    Kernel kernel = Kernels.of(function);
    Reading reading = kernel == null ? Reading.TERM : kernel.reading();
    ColumnEvaluator[] operands = new ColumnEvaluator[arguments.size()];
    for (int index = 0; index < operands.length; index++) {
      Expression argument = arguments.get(index);
      operands[index] =
          kernel == null && argument instanceof Constant(Term term)
              ? new ConstantColumn(worker, term, reading)
              : column(argument, reading);
    }
    Calculation calculation = new Calculation(function, kernel, worker.workspace(), wanted);
    Column[] columns = new Column[operands.length];
    return batch -> {
      for (int index = 0; index < operands.length; index++) {
        columns[index] = operands[index].evaluate(batch);
      }
      return calculation.apply(columns, batch.size());
    };
  }

  private List<Part> parts(List<Expression> expressions, Reading reading) {
    return expressions.stream().map(each -> part(each, reading)).toList();
  }

  private Part part(Expression expression, Reading reading) {
    return new Part(
        worker,
        Expressions.variables(expression).stream().mapToInt(this::slot).toArray(),
        () -> column(expression, reading));
  }

  private int slot(Variable variable) {
    return Objects.requireNonNull(slots.get(variable));
  }
}
