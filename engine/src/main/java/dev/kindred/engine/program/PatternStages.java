package dev.kindred.engine.program;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.costmodel.Work;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.match.Access;
import dev.kindred.engine.match.BindPredicate;
import dev.kindred.engine.match.Check;
import dev.kindred.engine.match.CheckAll;
import dev.kindred.engine.match.Closure;
import dev.kindred.engine.match.CondensedClosure;
import dev.kindred.engine.match.Count;
import dev.kindred.engine.match.Expand;
import dev.kindred.engine.match.IdFilter;
import dev.kindred.engine.match.Intersect;
import dev.kindred.engine.match.MatchQuads;
import dev.kindred.engine.match.Morsels;
import dev.kindred.engine.match.Restrict;
import dev.kindred.engine.match.ScanIds;
import dev.kindred.engine.match.ScanSources;
import dev.kindred.engine.match.ScanSubjects;
import dev.kindred.engine.subgraph.Backtrack;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Slot;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.typestats.IdRanges;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// Compiles the steps that read the graph.
final class PatternStages {
  private final Compiler compiler;

  PatternStages(Compiler compiler) {
    this.compiler = compiler;
  }

  /// Compiles a step that `threads` share, and turns `live` from after it to before.
  Stage compile(Operation.Matching operation, Step step, BitSet live, int threads) {
    Object key = new Object();
    Function<Output, @Nullable Morsels> morsels =
        output ->
            threads == 1
                ? null
                : new Morsels(
                    threads, output.worker().run().shared(key, AtomicLong.class, AtomicLong::new));
    return switch (operation) {
      case Operation.ScanIds(Variable variable, IdRanges ids, List<Edge> _) -> {
        int slot = compiler.slot(variable);
        yield compiler.stage(
            live,
            List.of(variable),
            List.of(),
            output -> new ScanIds(output, slot, ids, morsels.apply(output)));
      }
      case Operation.ScanSources(Hop hop, IdRanges ids) -> {
        Access access = access(hop);
        yield compiler.stage(
            live,
            variables(hop.source()),
            variables(hop.predicate()),
            output -> ScanSources.ofPredicate(output, access, ids, morsels.apply(output)));
      }
      case Operation.ScanGraphs(Variable variable, GraphScope scope) -> {
        int slot = compiler.slot(variable);
        yield compiler.stage(
            live,
            List.of(variable),
            List.of(),
            output -> ScanSources.ofGraphs(output, slot, scope));
      }
      case Operation.ScanSubjects(Slot graph, Variable variable) -> {
        int from = slot(graph);
        int to = compiler.slot(variable);
        yield compiler.stage(
            live,
            List.of(variable),
            variables(graph),
            output -> new ScanSubjects(output, from, graph.id(), to));
      }
      case Operation.BindPredicate(Hop hop, IdRanges ids) -> {
        Access access = access(hop);
        IdFilter filter = filter(ids, step);
        yield compiler.stage(
            live,
            variables(hop.predicate()),
            variables(hop.source()),
            output -> new BindPredicate(output, access, filter));
      }
      case Operation.Expand(Hop hop, IdRanges ids) -> {
        Access access = access(hop);
        IdFilter filter = filter(ids, step);
        yield compiler.stage(
            live,
            variables(hop.target()),
            reads(hop),
            output -> new Expand(output, access, filter, morsels.apply(output)));
      }
      case Operation.Check(Hop hop) -> {
        Access access = access(hop);
        List<Variable> reads = variables(hop.source(), hop.predicate(), hop.target());
        yield compiler.stage(live, List.of(), reads, output -> new Check(output, access));
      }
      case Operation.CheckAll(List<List<Hop>> groups) -> checkAll(groups, live);
      case Operation.Intersect(List<Hop> hops, IdRanges ids) -> {
        List<Access> accesses = hops.stream().map(this::access).toList();
        IdFilter filter = filter(ids, step);
        yield compiler.stage(
            live,
            variables(hops.getFirst().target()),
            hops.stream().flatMap(hop -> reads(hop).stream()).toList(),
            output -> new Intersect(output, accesses, filter));
      }
      case Operation.MatchQuads quads -> quads(quads, step, live);
      case Operation.CountNeighbours(Hop hop, IdRanges ids, boolean existential) -> {
        Access access = access(hop);
        IdFilter filter = filter(ids, step);
        yield compiler.stage(
            live,
            List.of(),
            reads(hop),
            output -> Count.ofNeighbours(output, access, filter, existential));
      }
      case Operation.CountEdges(Hop hop, IdRanges ids) -> {
        Access access = access(hop);
        yield compiler.stage(
            live,
            List.of(),
            variables(hop.predicate()),
            output -> Count.ofEdges(output, access, ids));
      }
      case Operation.CountTriples(Edge _, Slot graph) -> {
        int slot = slot(graph);
        yield compiler.stage(
            live, List.of(), variables(graph), output -> Count.ofTriples(output, slot, graph.id()));
      }
      case Operation.Restrict(Variable variable, IdRanges ids, List<Edge> _) -> {
        int slot = compiler.slot(variable);
        IdFilter filter = new IdFilter(ids, step.rows());
        yield compiler.stage(
            live, List.of(), List.of(variable), output -> new Restrict(output, slot, filter));
      }
      case Operation.Backtrack backtrack -> {
        int[] slots =
            Arrays.stream(compiler.slots(backtrack.variables()))
                .map(slot -> live.get(slot) ? slot : -1)
                .toArray();
        yield compiler.stage(
            live,
            backtrack.variables(),
            List.of(),
            output -> new Backtrack(output, backtrack, slots));
      }
      case Operation.Closure closure -> closure(closure, live);
    };
  }

  private Stage checkAll(List<List<Hop>> groups, BitSet live) {
    List<CheckAll.Group> compiled = new ArrayList<>();
    for (List<Hop> hops : groups) {
      int graph =
          hops.getFirst().edge().scope() instanceof Scope.Each each
              ? compiler.slot(each.graph())
              : Access.CONSTANT;
      compiled.add(new CheckAll.Group(hops.stream().map(this::access).toList(), graph));
    }
    Set<Variable> reads =
        Variables.of(groups.stream().flatMap(List::stream).map(Hop::edge).toList());
    return compiler.stage(live, List.of(), reads, output -> new CheckAll(output, compiled));
  }

  private Stage quads(Operation.MatchQuads quads, Step step, BitSet live) {
    Access access = access(quads.hop());
    IdFilter filter = filter(quads.ids(), step);
    int graph = compiler.slot(quads.graph());
    List<Variable> binds = new ArrayList<>();
    List<Variable> reads = new ArrayList<>(reads(quads.hop()));
    (quads.targetBound() ? reads : binds).addAll(variables(quads.hop().target()));
    (quads.graphBound() ? reads : binds).add(quads.graph());
    return compiler.stage(
        live,
        binds,
        reads,
        output ->
            new MatchQuads(output, access, quads.targetBound(), filter, graph, quads.graphBound()));
  }

  private Stage closure(Operation.Closure closure, BitSet live) {
    int from = compiler.slot(closure.from());
    int to = compiler.slot(closure.to());
    BitSet constants = new BitSet();
    constants.set(to);
    constants.set(from, closure.condensed());
    Stage step = compiler.compile(closure.step(), constants, 1);
    constants.clear(from);
    int graph = closure.graph() == null ? Access.CONSTANT : compiler.slot(closure.graph());
    if (graph != Access.CONSTANT) {
      constants.set(graph);
    }
    Closure.Layout layout =
        new Closure.Layout(
            compiler.slot(closure.start()),
            compiler.slot(closure.end()),
            closure.endBound(),
            from,
            to,
            constants.stream().toArray(),
            closure.repeat(),
            closure.nodeScope(),
            graph);
    BitSet behind = new BitSet();
    behind.set(from);
    Stage back = closure.back() == null ? null : compiler.compile(closure.back(), behind, 1);
    boolean listsEnds = live.get(layout.end());
    Stage stage =
        compiler.stage(
            live,
            List.of(closure.end()),
            closure.endBound() ? List.of(closure.start(), closure.end()) : List.of(closure.start()),
            output -> {
              UnaryOperator<Sink> forward = end -> step.open(output.worker(), end);
              return closure.condensed()
                  ? new CondensedClosure(output, layout, listsEnds, forward)
                  : new Closure(
                      output,
                      layout,
                      forward,
                      back == null ? null : end -> back.open(output.worker(), end));
            });
    live.or(constants);
    return stage;
  }

  private static @Nullable IdFilter filter(@Nullable IdRanges ids, Step step) {
    double tests = 0;
    for (Work work : step.work()) {
      // Where each row has one neighbour, the cost model counts none as explored.
      tests += Math.max(work.explored(), Math.max(work.initiated(), work.matched()));
    }
    return ids == null ? null : new IdFilter(ids, tests);
  }

  Access access(Hop hop) {
    return new Access(
        slot(hop.source()),
        hop.source().id(),
        slot(hop.predicate()),
        hop.predicate().id(),
        slot(hop.target()),
        hop.target().id(),
        hop.direction(),
        hop.scope());
  }

  private int slot(Slot slot) {
    return slot.variable() == null ? Access.CONSTANT : compiler.slot(slot.variable());
  }

  private static List<Variable> reads(Hop hop) {
    return variables(hop.source(), hop.predicate());
  }

  private static List<Variable> variables(Slot... slots) {
    List<Variable> variables = new ArrayList<>();
    for (Slot slot : slots) {
      if (slot.variable() != null) {
        variables.add(slot.variable());
      }
    }
    return variables;
  }
}
