package dev.kindred.sparql.inference;

import dev.kindred.algebra.Evaluation;
import dev.kindred.sparql.inference.ontology.Definition;
import dev.kindred.sparql.inference.ontology.Role;
import dev.kindred.typestats.IdRanges;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedSet;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// Finds the members of a class, and of those that they depend on, by applying rules until nothing
/// new follows. A rule that reads a class's members is given only the new ones each time. One that
/// reads them through a relation, as that of `owl:hasValue`, is applied again whole. For one
/// thread.
final class Solver implements Reading {
  private static final int CLASS_BYTES = 400;

  /// So few are followed without a look at what is known, which a long recursion could not afford.
  private static final int FEW_VALUES = 64;

  private final Entailment entailment;
  private final Evaluation limits;
  private final Map<Long, Extent> extents = new HashMap<>();
  private final Deque<Extent> unopened = new ArrayDeque<>();
  private final Deque<Extent> grown = new ArrayDeque<>();
  private final SequencedSet<Rule> due = new LinkedHashSet<>();
  private @Nullable Rule running;
  private long bytes;

  /// What has been found of one class.
  private static final class Extent {
    final long type;
    final GrowingSet members = new GrowingSet();

    /// The members that its rules have not been given yet.
    final List<IdRanges> news = new ArrayList<>();

    final List<Rule> fed = new ArrayList<>();
    final Set<Rule> readers = new LinkedHashSet<>();

    Extent(long type) {
      this.type = type;
    }
  }

  /// Concludes members of `target` from some members of any of its `inputs`, or from nothing.
  private static final class Rule {
    final Extent target;
    final List<Extent> inputs;
    final UnaryOperator<IdRanges> conclusion;

    Rule(Extent target, List<Extent> inputs, UnaryOperator<IdRanges> conclusion) {
      this.target = target;
      this.inputs = inputs;
      this.conclusion = conclusion;
    }
  }

  Solver(Entailment entailment, Evaluation limits) {
    this.entailment = entailment;
    this.limits = limits;
  }

  /// All the members of a class. Those of each class on the way are left with the entailment.
  IdRanges solve(long type) {
    Extent wanted = extent(type);
    while (!unopened.isEmpty() || !grown.isEmpty() || !due.isEmpty()) {
      limits.checkCancelled();
      if (!unopened.isEmpty()) {
        open(unopened.remove());
      } else if (!grown.isEmpty()) {
        Extent extent = grown.remove();
        IdRanges news = IdRanges.unionOf(extent.news);
        extent.news.clear();
        extent.fed.forEach(rule -> apply(rule, news));
        due.addAll(extent.readers);
      } else {
        applyWhole(due.removeFirst());
      }
    }
    extents.values().forEach(extent -> entailment.keep(extent.type, extent.members.all()));
    return wanted.members.all();
  }

  @Override
  public IdRanges members(long type) {
    Extent extent = extent(type);
    extent.readers.add(Objects.requireNonNull(running));
    return extent.members.all();
  }

  @Override
  public boolean isSettled() {
    return false;
  }

  @Override
  public Evaluation limits() {
    return limits;
  }

  private Extent extent(long type) {
    Extent extent = extents.get(type);
    if (extent == null) {
      extent = new Extent(type);
      extents.put(type, extent);
      bytes += CLASS_BYTES;
      IdRanges known = entailment.kept(type);
      if (known == null) {
        unopened.add(extent);
      } else {
        IdRanges _ = extent.members.add(known, limits);
      }
    }
    return extent;
  }

  /// Sets up a class's rules. The stored types come first, since they mostly leave the domains and
  /// ranges nothing to look at.
  private void open(Extent extent) {
    Space space = entailment.space();
    Rules.Grounds grounds = entailment.rules().grounds(extent.type);
    IdRanges classes = space.of(IdRanges.points(grounds.classes()));
    start(extent, List.of(), _ -> entailment.assertedMembers().image(classes, this));
    for (Relation part : entailment.withSourcesOf(grounds.roles())) {
      start(extent, List.of(), _ -> part.sources(extent.members.all(), this));
    }
    for (Definition definition : grounds.definitions()) {
      switch (definition) {
        case Definition.HasValue(long _, long role, long value) -> {
          Relation back = entailment.relation(Role.inverse(role));
          start(extent, List.of(), _ -> back.image(space.of(value), this));
        }
        case Definition.SomeValues(long _, long role, long filler) -> {
          Relation back = entailment.relation(Role.inverse(role));
          if (!back.leaves().isEmpty()) {
            start(
                extent,
                List.of(extent(filler)),
                values ->
                    values.size() < FEW_VALUES
                        ? back.image(values, this)
                        : back.imageBeyond(values, extent.members.all(), this));
          }
        }
        case Definition.Intersection(long _, List<Long> members) -> {
          List<Extent> parts = members.stream().map(this::extent).toList();
          start(extent, parts, some -> inAll(parts, some));
        }
      }
    }
  }

  private static IdRanges inAll(List<Extent> parts, IdRanges some) {
    IdRanges rest = some;
    for (Extent part : parts) {
      rest = part.members.among(rest);
    }
    return rest;
  }

  private void start(Extent target, List<Extent> inputs, UnaryOperator<IdRanges> conclusion) {
    Rule rule = new Rule(target, inputs, conclusion);
    inputs.forEach(input -> input.fed.add(rule));
    applyWhole(rule);
  }

  private void applyWhole(Rule rule) {
    apply(rule, rule.inputs.isEmpty() ? IdRanges.NONE : rule.inputs.getFirst().members.all());
  }

  private void apply(Rule rule, IdRanges given) {
    running = rule;
    IdRanges fresh = rule.target.members.add(rule.conclusion.apply(given), limits);
    if (!fresh.isEmpty()) {
      bytes += 2L * Long.BYTES * fresh.count();
      limits.checkRoom(bytes);
      if (rule.target.news.isEmpty()) {
        grown.add(rule.target);
      }
      rule.target.news.add(fresh);
    }
  }
}
