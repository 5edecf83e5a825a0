package dev.kindred.enumerator.search;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.typestats.Link;
import dev.kindred.typestats.PatternGraph;
import dev.kindred.typestats.TypedPattern;
import java.util.Arrays;
import java.util.BitSet;

/// The facts about a pattern's structure that the search asks for again and again, and the
/// numbering of the bits in its states: a link that is matched, a variable that is bound, a
/// condition that is applied.
final class Shape {
  final TypedPattern pattern;
  final boolean existential;
  final int links;
  final int variables;
  final int conditions;

  /// The variables that are read after the pattern, or bound before it.
  final BitSet kept = new BitSet();

  final int[][] linkVariables;
  final int[][] conditionVariables;

  /// The conditions that only keep some variables from being the same. They cost little and drop
  /// few rows, so each is applied as soon as it can be, and the search never weighs them.
  final BitSet distinctions = new BitSet();

  /// Those of them that say only that two variables have different ids.
  final BitSet inequalities = new BitSet();

  /// For each variable, the links that are not implied and have it as subject or object.
  final int[][] incident;

  /// For each variable, the bits of the links and conditions that read it.
  private final BitSet[] readers;

  private final int[] places;

  Shape(TypedPattern pattern, Plan.Pattern written, BitSet seeds) {
    this.pattern = pattern;
    existential = written.existential();
    links = pattern.links().size();
    variables = pattern.variables().size();
    conditions = pattern.conditions().size();
    readers = new BitSet[variables];
    places = new int[variables];
    incident = new int[variables][0];
    for (int variable = 0; variable < variables; variable++) {
      readers[variable] = new BitSet();
      kept.set(variable, !written.unread().contains(pattern.variables().get(variable)));
    }
    kept.or(seeds);
    linkVariables = new int[links][];
    for (int index = 0; index < links; index++) {
      linkVariables[index] = link(index).variables();
      if (!pattern.implied().get(index)) {
        addReader(linkVariables[index], index);
        addIncident(link(index).subject(), index);
        if (!link(index).subject().equals(link(index).object())) {
          addIncident(link(index).object(), index);
        }
      }
    }
    conditionVariables = new int[conditions][];
    for (int index = 0; index < conditions; index++) {
      conditionVariables[index] =
          Expressions.variables(pattern.conditions().get(index)).stream()
              .mapToInt(pattern.variables()::indexOf)
              .toArray();
      addReader(conditionVariables[index], conditionBit(index));
      Expression condition = pattern.conditions().get(index);
      inequalities.set(index, PatternGraph.isInequality(condition, pattern));
      distinctions.set(
          index,
          (condition instanceof Expression.Not(Expression same) && isSameness(same))
              || inequalities.get(index));
    }
  }

  private static boolean isSameness(Expression condition) {
    return condition instanceof Expression.SameTerm(Variable _, Variable _)
        || ((condition instanceof Expression.And || condition instanceof Expression.Or)
            && Expressions.operands(condition).stream().allMatch(Shape::isSameness));
  }

  /// Whether a condition is still to be applied, and all of its variables are bound.
  boolean isDue(BitSet state, int condition) {
    for (int variable : conditionVariables[condition]) {
      if (!isBound(state, variable)) {
        return false;
      }
    }
    return !state.get(conditionBit(condition));
  }

  void applyDistinctions(BitSet state) {
    for (int index = distinctions.nextSetBit(0);
        index >= 0;
        index = distinctions.nextSetBit(index + 1)) {
      if (isDue(state, index)) {
        state.set(conditionBit(index));
      }
    }
  }

  /// The distinctions that a node applies after its action.
  BitSet distinctionsOf(Partial node) {
    BitSet bits = (BitSet) node.state.clone();
    if (node.parent != null) {
      bits.andNot(node.parent.state);
    }
    if (node.action instanceof Action.Join(Partial build)) {
      bits.andNot(build.state);
    }
    BitSet applied = bits.get(conditionBit(0), bits());
    applied.and(distinctions);
    return applied;
  }

  private void addReader(int[] read, int bit) {
    for (int variable : read) {
      readers[variable].set(bit);
      places[variable]++;
    }
  }

  private void addIncident(Link.End end, int index) {
    if (!end.isConstant()) {
      int[] longer = Arrays.copyOf(incident[end.variable()], incident[end.variable()].length + 1);
      longer[longer.length - 1] = index;
      incident[end.variable()] = longer;
    }
  }

  Link link(int index) {
    return pattern.links().get(index);
  }

  int variableBit(int variable) {
    return links + variable;
  }

  int conditionBit(int condition) {
    return links + variables + condition;
  }

  int bits() {
    return links + variables + conditions;
  }

  boolean isBound(BitSet state, int variable) {
    return state.get(variableBit(variable));
  }

  boolean isKnown(BitSet state, Link.End end) {
    return end.isConstant() || isBound(state, end.variable());
  }

  /// Whether a bound variable is still to be read.
  boolean isLive(BitSet state, int variable) {
    if (!isBound(state, variable)) {
      return false;
    }
    BitSet bits = readers[variable];
    for (int bit = bits.nextSetBit(0); bit >= 0; bit = bits.nextSetBit(bit + 1)) {
      if (!state.get(bit)) {
        return true;
      }
    }
    return kept.get(variable);
  }

  /// Whether an end's values need only be counted, since nothing else reads them.
  boolean isCountable(Link link, Link.End end) {
    return !end.isConstant()
        && !kept.get(end.variable())
        && places[end.variable()] == 1
        && link.graph() == Link.NO_VARIABLE;
  }
}
