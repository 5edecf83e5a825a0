package dev.kindred.gremlin.translate.read;

import dev.kindred.gremlin.translate.read.Held.Kind;
import dev.kindred.gremlin.translate.read.Held.Slot;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;
import java.util.TreeSet;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.ConnectiveStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.MatchStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.VertexStep;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalHelper;

/// Reads `match`. Its patterns only add clauses to one block, so their order means nothing.
final class Matches {
  // TinkerPop decides these two, and has no way to ask for them.
  private static final VarHandle START_LABEL = field("computedStartLabel", String.class);
  private static final VarHandle DEDUP_LABELS = field("dedupLabels", Set.class);

  private Matches() {}

  static void read(MatchStep<?, ?> step, Walk walk, Steps.Place place) {
    Set<String> labels = new TreeSet<>(step.getMatchStartLabels());
    labels.addAll(step.getMatchEndLabels());
    Untranslatable.unless(
        step.getConnective() == ConnectiveStep.Connective.AND
            // A label that was set before the steps that are read would be a constraint.
            && walk.isFromStart
            && Collections.disjoint(labels, walk.lost)
            && Collections.disjoint(labels, walk.common.sideEffects));
    walk.common.hasMatch = true;
    if (Collections.disjoint(step.getMatchStartLabels(), walk.labels.keySet())) {
      walk.name(startLabel(step, walk), walk.current());
    }
    boolean startsHere =
        step.getMatchStartLabels().stream()
            .anyMatch(label -> walk.current != null && walk.current.equals(walk.labels.get(label)));
    walk.hasVisits = false;
    List<Traversal.Admin<?, ?>> waiting = new ArrayList<>(step.getGlobalChildren());
    waiting.sort(Comparator.comparing(Object::toString));
    while (!waiting.isEmpty()) {
      int ready = 0;
      while (ready < waiting.size() && !isReady(waiting.get(ready), walk)) {
        ready++;
      }
      if (ready < waiting.size()) {
        pattern(waiting.remove(ready), walk);
      } else {
        Untranslatable.unless(startsHere);
        startAnywhere(waiting, walk);
      }
    }
    SequencedMap<String, Held> bindings = new LinkedHashMap<>();
    labels.forEach(label -> bindings.put(label, walk.labelled(label)));
    walk.moveTo(new Held.Entries(bindings));
    Set<?> distinct = (Set<?>) DEDUP_LABELS.get(step);
    if (distinct != null) {
      Untranslatable.unless(place == Steps.Place.TOP);
      Barriers.distinct(
          distinct.stream().map(String.class::cast).sorted().map(walk::labelled).toList(), walk);
    }
  }

  /// The label that the incoming traverser takes. Where all labels are ends too, TinkerPop goes by
  /// the written order. If every vertex comes in, any label that a hop starts from is as good.
  private static String startLabel(MatchStep<?, ?> step, Walk walk) {
    String chosen = (String) START_LABEL.get(step);
    TreeSet<String> vertices = new TreeSet<>();
    for (Traversal.Admin<?, ?> pattern : step.getGlobalChildren()) {
      if (pattern.getStartStep().getNextStep() instanceof VertexStep) {
        start(pattern).getSelectKey().ifPresent(vertices::add);
      }
    }
    boolean isAnyVertex =
        walk.labels.isEmpty()
            && walk.current() instanceof Slot vertex
            && walk.block.equals(List.of(new Clause.Vertices(vertex, List.of())));
    return isAnyVertex && vertices.contains(chosen) && step.getMatchEndLabels().contains(chosen)
        ? vertices.first()
        : chosen;
  }

  private static boolean isReady(Traversal.Admin<?, ?> pattern, Walk walk) {
    return walk.labels.keySet().containsAll(start(pattern).getScopeKeys());
  }

  private static MatchStep.MatchStartStep start(Traversal.Admin<?, ?> pattern) {
    if (pattern.getStartStep() instanceof MatchStep.MatchStartStep start) {
      return start;
    }
    throw new Untranslatable();
  }

  /// TinkerPop can only follow a pattern from its start, and gives up where no other leads there.
  /// That start is then any vertex.
  private static void startAnywhere(List<Traversal.Admin<?, ?>> waiting, Walk walk) {
    for (Traversal.Admin<?, ?> pattern : waiting) {
      String label = start(pattern).getSelectKey().orElse(null);
      if (label != null
          && !walk.labels.containsKey(label)
          && TraversalHelper.hasStepOfClass(VertexStep.class, pattern)) {
        Slot vertex = walk.slot(Kind.VERTEX);
        walk.add(new Clause.Vertices(vertex, List.of()));
        walk.name(label, vertex);
        return;
      }
    }
    throw new Untranslatable();
  }

  private static void pattern(Traversal.Admin<?, ?> pattern, Walk walk) {
    walk.current = start(pattern).getSelectKey().map(walk::labelled).orElse(null);
    walk.beyond = null;
    for (Step<?, ?> step : pattern.getSteps()) {
      // A label in the middle of a pattern would mean one thing or another, by the order taken.
      Untranslatable.unless(step.getLabels().isEmpty());
      if (step instanceof MatchStep.MatchEndStep end) {
        end.getMatchKey().ifPresent(label -> end(label, walk));
      } else if (!(step instanceof MatchStep.MatchStartStep)) {
        Untranslatable.unless(!(step instanceof MatchStep));
        Steps.read(step, walk, Steps.Place.STREAM);
      }
    }
  }

  private static void end(String label, Walk walk) {
    Held known = walk.labels.get(label);
    if (known == null) {
      walk.name(label, walk.current());
    } else {
      Filters.same(walk.current(), known, walk);
    }
  }

  private static VarHandle field(String name, Class<?> type) {
    try {
      return MethodHandles.privateLookupIn(MatchStep.class, MethodHandles.lookup())
          .findVarHandle(MatchStep.class, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This version of TinkerPop has another match step", e);
    }
  }
}
