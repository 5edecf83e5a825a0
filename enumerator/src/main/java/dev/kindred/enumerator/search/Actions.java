package dev.kindred.enumerator.search;

import dev.kindred.enumerator.search.PhysicalCostSpec.Capability;
import dev.kindred.store.graph.Direction;
import dev.kindred.typestats.Link;
import dev.kindred.typestats.Move;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/// Lists the actions that may follow a partial plan, and says what each one achieves.
final class Actions {
  private static final int[] NO_LINKS = {};

  private final Shape shape;
  private final boolean intersects;
  private final boolean scansSources;

  Actions(Shape shape, PhysicalCostSpec backend) {
    this.shape = shape;
    this.intersects = backend.has(Capability.INTERSECT);
    this.scansSources = backend.has(Capability.SCAN_SOURCES);
  }

  /// The checks that are due. They only remove rows, so nothing is tried before them.
  List<Action> checks(BitSet state) {
    List<Action> checks = new ArrayList<>();
    for (int index = state.nextClearBit(0);
        index < shape.links;
        index = state.nextClearBit(index + 1)) {
      Link link = shape.link(index);
      if (shape.isKnown(state, link.subject())
          && shape.isKnown(state, link.predicate())
          && shape.isKnown(state, link.object())) {
        checks.add(new Action.Take(new Move.Check(index, Direction.FORWARD)));
        checks.add(new Action.Take(new Move.Check(index, Direction.BACKWARD)));
      }
    }
    return checks;
  }

  List<Action> filters(BitSet state) {
    List<Action> filters = new ArrayList<>();
    for (int index = 0; index < shape.conditions; index++) {
      if (shape.isDue(state, index)) {
        filters.add(new Action.Take(new Move.Filter(index)));
      }
    }
    return filters;
  }

  /// The actions that continue from a bound variable.
  List<Action> continuations(BitSet state) {
    List<Action> actions = new ArrayList<>();
    for (int variable = 0; variable < shape.variables; variable++) {
      if (!shape.isBound(state, variable)) {
        addFollows(state, variable, true, actions);
      }
    }
    for (int index = state.nextClearBit(0);
        index < shape.links;
        index = state.nextClearBit(index + 1)) {
      Link link = shape.link(index);
      if (link.predicate().isConstant()) {
        continue;
      }
      boolean predicateKnown = shape.isKnown(state, link.predicate());
      if (predicateKnown && isUntouched(state, link)) {
        addScans(index, actions);
      }
      for (Direction direction : Direction.values()) {
        Link.End source = link.source(direction);
        if (!predicateKnown && !source.isConstant() && shape.isKnown(state, source)) {
          actions.add(new Action.Take(new Move.BindPredicate(index, direction)));
        }
      }
    }
    return actions;
  }

  /// The actions that begin a part of the pattern which no bound variable touches.
  List<Action> starts(BitSet state, ToDoubleFunction<Move> rows) {
    List<Action> actions = new ArrayList<>();
    for (int variable = 0; variable < shape.variables; variable++) {
      if (!shape.isBound(state, variable)) {
        addFollows(state, variable, false, actions);
        if (scansSources) {
          smallestScan(variable, rows).ifPresent(scan -> actions.add(new Action.Take(scan)));
        } else {
          addWholeScans(variable, actions);
        }
      }
    }
    for (int index = state.nextClearBit(0);
        index < shape.links;
        index = state.nextClearBit(index + 1)) {
      Link link = shape.link(index);
      if (!shape.isKnown(state, link.predicate())) {
        actions.add(new Action.Take(new Move.BindPredicate(index, constantSide(link))));
      } else if (countsAllEdges(link)) {
        actions.add(new Action.CountEdges(index));
      }
    }
    return actions;
  }

  /// The next action when edges are matched in the order written.
  Action written(BitSet state) {
    List<Action> filters = filters(state);
    if (!filters.isEmpty()) {
      return filters.getFirst();
    }
    for (int index = 0; index < shape.links; index++) {
      Link link = shape.link(index);
      if (shape.pattern.implied().get(index)) {
        int variable = shape.linkVariables[index][0];
        if (!shape.isBound(state, variable)) {
          return new Action.Take(new Move.ScanDomain(variable));
        }
      } else if (!state.get(index)) {
        return written(state, index, link);
      }
    }
    throw new IllegalStateException("The pattern is already matched");
  }

  private Action written(BitSet state, int index, Link link) {
    boolean subject = shape.isKnown(state, link.subject());
    boolean object = shape.isKnown(state, link.object());
    Direction direction = subject || !object ? Direction.FORWARD : Direction.BACKWARD;
    if (!shape.isKnown(state, link.predicate())) {
      return new Action.Take(new Move.BindPredicate(index, subject || object ? direction : null));
    }
    if (subject == object) {
      return new Action.Take(
          subject ? new Move.Check(index, direction) : new Move.ScanSources(index, direction));
    }
    return follow(link.target(direction).variable(), index);
  }

  private void addFollows(BitSet state, int variable, boolean connected, List<Action> actions) {
    int[] plain = NO_LINKS;
    boolean touched = false;
    for (int index : shape.incident[variable]) {
      Link link = shape.link(index);
      Link.End source = link.source(link.toward(variable));
      if (state.get(index)
          || !shape.isKnown(state, source)
          || !shape.isKnown(state, link.predicate())) {
        continue;
      }
      boolean fromRow = !source.isConstant() || !link.predicate().isConstant();
      touched |= fromRow;
      if (fromRow == connected) {
        actions.add(follow(variable, index));
      }
      if (intersects && link.isPlain()) {
        plain = Arrays.copyOf(plain, plain.length + 1);
        plain[plain.length - 1] = index;
      }
    }
    if (plain.length > 1 && touched == connected) {
      actions.add(new Action.Take(new Move.Follow(variable, plain)));
    }
  }

  private Action follow(int variable, int index) {
    Link link = shape.link(index);
    Move.Follow move = new Move.Follow(variable, new int[] {index});
    return shape.isCountable(link, link.target(link.toward(variable)))
        ? new Action.Count(move)
        : new Action.Take(move);
  }

  /// The move that lists the edges of the sources that a scan has bound, unless they are counted,
  /// or a condition may first drop most of the sources.
  @Nullable Move listing(Move.ScanSources scan) {
    Link link = shape.link(scan.link());
    int target = link.target(scan.direction()).variable();
    int source = link.source(scan.direction()).variable();
    return link.isPlain()
            && target != source
            && Arrays.stream(shape.conditionVariables)
                .noneMatch(read -> read.length == 1 && read[0] == source)
            && follow(target, scan.link()) instanceof Action.Take(Move move)
        ? move
        : null;
  }

  private void addScans(int index, List<Action> actions) {
    if (countsAllEdges(shape.link(index))) {
      actions.add(new Action.CountEdges(index));
    } else {
      actions.add(new Action.Take(new Move.ScanSources(index, Direction.FORWARD)));
      actions.add(new Action.Take(new Move.ScanSources(index, Direction.BACKWARD)));
    }
  }

  /// The scan of a variable's domain, and those of the edges that lead from it to another variable.
  private void addWholeScans(int variable, List<Action> actions) {
    actions.add(new Action.Take(new Move.ScanDomain(variable)));
    for (int index : shape.incident[variable]) {
      Link link = shape.link(index);
      if (link.isPlain() && !link.object().isConstant() && link.object().variable() != variable) {
        actions.add(new Action.Take(new Move.ScanSources(index, Direction.FORWARD)));
      }
    }
  }

  /// The second half of a scan of a link's edges.
  Action endOfEdgeScan(int link) {
    return follow(shape.link(link).object().variable(), link);
  }

  /// The scan that binds a variable to the fewest values, unless a constant's neighbours do better.
  private Optional<Move> smallestScan(int variable, ToDoubleFunction<Move> rows) {
    Move best = new Move.ScanDomain(variable);
    double fewest = rows.applyAsDouble(best);
    for (int index : shape.incident[variable]) {
      Link link = shape.link(index);
      Direction away = link.toward(variable).reverse();
      if (link.predicate().isConstant()) {
        boolean constant = link.target(away).isConstant();
        Move move =
            constant
                ? new Move.Follow(variable, new int[] {index})
                : new Move.ScanSources(index, away);
        double count = rows.applyAsDouble(move);
        if (count < fewest) {
          best = move;
          fewest = count;
        }
      }
    }
    boolean isVertex =
        shape.incident[variable].length > 0 || shape.pattern.domain(variable).required();
    return isVertex && !(best instanceof Move.Follow) ? Optional.of(best) : Optional.empty();
  }

  private boolean isUntouched(BitSet state, Link link) {
    return !shape.isKnown(state, link.subject()) && !shape.isKnown(state, link.object());
  }

  private boolean countsAllEdges(Link link) {
    return shape.isCountable(link, link.subject())
        && shape.isCountable(link, link.object())
        && !shape.pattern.domain(link.subject().variable()).required()
        && !shape.pattern.domain(link.object().variable()).required();
  }

  private static @Nullable Direction constantSide(Link link) {
    if (link.subject().isConstant()) {
      return Direction.FORWARD;
    }
    return link.object().isConstant() ? Direction.BACKWARD : null;
  }

  /// The state after an action.
  BitSet after(BitSet state, Action action) {
    BitSet next = (BitSet) state.clone();
    switch (action) {
      case Action.Take(Move move) -> apply(next, move);
      case Action.Count(Move.Follow move) -> apply(next, move);
      case Action.CountEdges(int link) -> match(next, link);
      case Action.Join(Partial build) -> next.or(build.state);
    }
    shape.applyDistinctions(next);
    return next;
  }

  private void apply(BitSet state, Move move) {
    switch (move) {
      case Move.ScanDomain(int variable) -> state.set(shape.variableBit(variable));
      case Move.ScanSources(int link, Direction direction) ->
          state.set(shape.variableBit(shape.link(link).source(direction).variable()));
      case Move.BindPredicate bind ->
          state.set(shape.variableBit(shape.link(bind.link()).predicate().variable()));
      case Move.Follow follow -> {
        for (int link : follow.links()) {
          match(state, link);
        }
      }
      case Move.Check check -> match(state, check.link());
      case Move.Filter filter -> state.set(shape.conditionBit(filter.condition()));
    }
  }

  private void match(BitSet state, int link) {
    state.set(link);
    for (int variable : shape.linkVariables[link]) {
      state.set(shape.variableBit(variable));
    }
  }

  /// Moves that reach `goal` from `state`, for estimating the rows of a join.
  List<Move> movesTo(BitSet state, BitSet goal) {
    List<Move> moves = new ArrayList<>();
    BitSet current = state;
    for (boolean moved = true; moved; ) {
      moved = false;
      List<Action> candidates = checks(current);
      candidates.addAll(filters(current));
      candidates.addAll(continuations(current).reversed());
      for (Action candidate : candidates) {
        BitSet next = after(current, candidate);
        next.andNot(goal);
        if (next.isEmpty() && !(candidate instanceof Action.CountEdges)) {
          Move move =
              candidate instanceof Action.Count count
                  ? count.move()
                  : ((Action.Take) candidate).move();
          moves.add(move);
          current = after(current, candidate);
          moved = true;
          break;
        }
      }
    }
    return moves;
  }
}
