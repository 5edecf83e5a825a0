package dev.kindred.gremlin.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.gremlin.translate.function.Context;
import dev.kindred.gremlin.translate.function.IdFunction;
import dev.kindred.gremlin.translate.read.Clause;
import dev.kindred.gremlin.translate.read.Held;
import dev.kindred.gremlin.translate.read.Held.Arc;
import dev.kindred.gremlin.translate.read.Held.Slot;
import dev.kindred.propertygraph.pattern.Parallels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/// Translates the clauses of a block that have blocks of their own, and go on from their ends.
record Branching(Block block) {
  void union(Clause.Union union) {
    Held result = union.result();
    List<Operand> targets = result.slots().stream().map(block::operand).toList();
    List<Block> branches = new ArrayList<>();
    union.branches().forEach(branch -> branches.add(translated(branch, targets.getFirst())));
    boolean hasHolder =
        IntStream.range(0, branches.size())
            .anyMatch(place -> hasHolder(branches.get(place), union.branches().get(place).end()));
    List<Plan> plans = new ArrayList<>();
    for (Block branch : branches) {
      copy(branch, union.branches().get(plans.size()).end(), targets, hasHolder);
      plans.add(branch.plan());
    }
    Plan all = new Plan.Union(plans);
    if (branches.stream().allMatch(branch -> branch.assembly.standsAlone())) {
      Set<Variable> vertices = new HashSet<>(branches.getFirst().assembly.vertices);
      branches.forEach(branch -> vertices.retainAll(branch.assembly.vertices));
      block.assembly.join(all, vertices);
    } else {
      block.assembly.apply(plan -> new Plan.Lateral(plan, all));
    }
    dropHolder(result, hasHolder);
  }

  void maybe(Clause.Maybe maybe) {
    Held result = maybe.result();
    Held otherwise = maybe.otherwise();
    // What nothing reads need only be counted.
    boolean merges = otherwise != null && block.translation.reading.used().contains(result);
    List<Operand> targets =
        result.slots().stream()
            .map(slot -> merges ? block.translation.variable(null) : block.operand(slot))
            .toList();
    Block branch = translated(maybe.branch(), targets.getFirst());
    boolean hasHolder =
        hasHolder(branch, maybe.branch().end())
            || (otherwise != null && hasHolder(block, otherwise));
    copy(branch, maybe.branch().end(), targets, hasHolder);
    Plan body = branch.plan();
    block.assembly.apply(
        plan ->
            branch.assembly.standsAlone()
                ? new Plan.LeftJoin(plan, body, Constant.TRUE)
                : new Plan.Lateral(plan, new Plan.LeftJoin(Plan.UNIT, body, Constant.TRUE)));
    if (otherwise != null && merges) {
      List<Operand> kept = operands(block, otherwise, hasHolder);
      for (int place = 0; place < kept.size(); place++) {
        block.assembly.unnest(
            block.variable(result.slots().get(place)),
            new IdFunction.FirstBound(),
            targets.get(place),
            kept.get(place));
      }
    }
    dropHolder(result, hasHolder);
  }

  void reach(Clause.Reach reach) {
    Block step = block.translated(reach.block(), new Block(block.translation));
    block.assembly.join(
        new Plan.Closure(
            block.operand(reach.from()),
            block.operand(reach.to()),
            step.variable(reach.first()),
            step.variable(reach.last()),
            step.plan(),
            Plan.Repeat.ONE_OR_MORE,
            Scope.DEFAULT));
  }

  /// A branch that ends at a vertex of its own binds the target itself, so that the optimizer can
  /// follow it backward.
  private Block translated(Clause.Branch branch, Operand target) {
    Block inner = block.nested();
    if (branch.end().is(Held.Kind.VERTEX) && !inner.knows((Slot) branch.end())) {
      inner.define((Slot) branch.end(), target);
    }
    return block.translated(branch.block(), inner);
  }

  private static boolean hasHolder(Block owner, Held held) {
    return held instanceof Arc edge && owner.operand(edge.holder()) instanceof Variable;
  }

  private static void copy(Block branch, Held end, List<Operand> targets, boolean hasHolder) {
    List<Operand> sources = operands(branch, end, hasHolder);
    for (int place = 0; place < sources.size(); place++) {
      if (!sources.get(place).equals(targets.get(place))) {
        branch.assembly.bind((Variable) targets.get(place), sources.get(place));
      }
    }
  }

  /// An edge has its holder in all branches or in none, so that it is equal to itself.
  private static List<Operand> operands(Block owner, Held held, boolean hasHolder) {
    List<Operand> operands = new ArrayList<>(held.slots().stream().map(owner::operand).toList());
    if (held instanceof Arc && operands.getLast() instanceof Constant) {
      operands.removeLast();
      if (hasHolder) {
        Variable holder = owner.translation.variable(null);
        owner.assembly.unnest(
            holder, new Parallels(Context.EACH_RUN, Set.of()), operands.toArray(Expression[]::new));
        operands.add(holder);
      }
    }
    return operands;
  }

  private void dropHolder(Held result, boolean hasHolder) {
    if (result instanceof Arc edge && !hasHolder) {
      block.define(edge.holder(), Hops.NO_HOLDER);
    }
  }
}
