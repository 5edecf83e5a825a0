package dev.kindred.enumerator.search;

import dev.kindred.costmodel.Work;
import dev.kindred.typestats.Estimate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A plan for part of a pattern: a node of the search tree.
public final class Partial {
  final @Nullable Partial parent;
  final @Nullable Action action;

  /// What is matched, bound and applied, in the bits of the [Shape].
  final BitSet state;

  /// The link whose sources were scanned and which is not yet followed, or -1.
  final int scanned;

  final Estimate estimate;

  /// The rows that the action leaves to be handled. Each may stand for several of the estimate's.
  double rows;

  /// For each bound variable, how many runs of equal values its column has.
  double[] runs = {};

  /// For each bound variable, the share of its successive values that lie far apart.
  double[] disorder = {};

  List<Work> work = List.of();

  /// The step, if any, that merges equal rows after the action, and the rows that it leaves.
  @Nullable Work reduction;

  double reducedRows;
  double nanos;

  /// The actions that may follow, most promising first, once they have been ranked.
  @Nullable List<Option> options;

  /// An action that may follow, and the plan that it makes, once it has been taken.
  static final class Option {
    final Action action;
    final double nanos;
    final double score;
    @Nullable Partial result;

    Option(Action action, double nanos, double score) {
      this.action = action;
      this.nanos = nanos;
      this.score = score;
    }
  }

  /// Partial plans with equal keys give the same rows.
  record Key(BitSet state, int scanned) {}

  Partial(
      @Nullable Partial parent,
      @Nullable Action action,
      BitSet state,
      int scanned,
      Estimate estimate) {
    this.parent = parent;
    this.action = action;
    this.state = state;
    this.scanned = scanned;
    this.estimate = estimate;
  }

  /// Says how many rows the action leaves, how many are left once equal ones are merged, and how
  /// long the plan takes from its start.
  public void setPrice(double actionRows, double mergedRows, double totalNanos) {
    rows = actionRows;
    reducedRows = mergedRows;
    nanos = totalNanos;
  }

  Key key() {
    return new Key(state, scanned);
  }

  /// The rows of its first step.
  double firstRows() {
    return parent == null || parent.parent == null ? rows : parent.firstRows();
  }

  /// The nodes from just below the root down to this one.
  List<Partial> path() {
    List<Partial> path = new ArrayList<>();
    for (Partial node = this; node.parent != null; node = node.parent) {
      path.add(node);
    }
    return path.reversed();
  }
}
