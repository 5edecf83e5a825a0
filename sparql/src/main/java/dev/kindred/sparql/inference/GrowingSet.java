package dev.kindred.sparql.inference;

import dev.kindred.algebra.Evaluation;
import dev.kindred.typestats.IdRanges;
import java.util.ArrayList;
import java.util.List;

/// A set of ids that grows in many steps, each of which costs about as much as it brings.
final class GrowingSet {
  /// Sets with no id in common, each with at most half the ranges of the one before.
  private final List<IdRanges> layers = new ArrayList<>();

  /// Adds some ids, and returns those that are new.
  IdRanges add(IdRanges ids, Evaluation limits) {
    IdRanges fresh = lacking(ids);
    if (fresh.isEmpty()) {
      return fresh;
    }
    IdRanges layer = fresh;
    while (!layers.isEmpty() && layers.getLast().count() < 2 * layer.count()) {
      layer = layers.removeLast().union(layer);
    }
    limits.checkRoom(4L * layer.count() * Long.BYTES);
    layers.add(layer);
    return fresh;
  }

  /// Those of some ids that it holds.
  IdRanges among(IdRanges ids) {
    return ids.minus(lacking(ids));
  }

  private IdRanges lacking(IdRanges ids) {
    IdRanges rest = ids;
    for (IdRanges layer : layers) {
      rest = rest.minus(layer);
    }
    return rest;
  }

  IdRanges all() {
    while (layers.size() > 1) {
      IdRanges last = layers.removeLast();
      layers.add(layers.removeLast().union(last));
    }
    return layers.isEmpty() ? IdRanges.NONE : layers.getFirst();
  }
}
