package dev.kindred.gremlin.strategy;

import dev.kindred.engine.explain.Explanation;
import dev.kindred.gremlin.structure.KindredGraph;
import dev.kindred.gremlin.translate.read.Reading;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.Traverser;
import org.apache.tinkerpop.gremlin.process.traversal.step.sideEffect.IdentityStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.AbstractStep;
import org.apache.tinkerpop.gremlin.process.traversal.traverser.TraverserRequirement;
import org.apache.tinkerpop.gremlin.process.traversal.util.FastNoSuchElementException;
import org.apache.tinkerpop.gremlin.structure.util.StringFactory;
import org.jspecify.annotations.Nullable;

/// Stands for a run of steps that starts with `V` or `E`, and gives the traversers that they would.
final class PlanStep extends AbstractStep<Object, Object> implements Planned, AutoCloseable {
  private static final long serialVersionUID = 1;

  private final transient Reading reading;

  /// Whether it starts its traversal. Otherwise it runs its plan for each traverser that comes.
  private final boolean isStart;

  /// The steps that it stands for, which are named only if someone asks.
  private final transient List<Step<?, ?>> replaced;

  /// For each visit a step with its labels, which is how a traverser is given them.
  private transient List<Step<Object, Object>> visitors = List.of();

  private transient volatile @Nullable PlanRun run;
  private transient Traverser.@Nullable Admin<Object> head;
  private transient PlanRun.@Nullable Trip trip;
  private long given;
  private boolean hasStarted;

  PlanStep(
      Traversal.Admin<?, ?> traversal,
      Reading reading,
      boolean isStart,
      List<Step<?, ?>> replaced) {
    super(traversal);
    this.reading = reading;
    this.isStart = isStart;
    this.replaced = replaced;
  }

  @Override
  public Explanation explain(boolean analyze) {
    return newRun().explain(analyze);
  }

  private PlanRun newRun() {
    return new PlanRun(reading, (KindredGraph) getTraversal().getGraph().orElseThrow());
  }

  @Override
  protected Traverser.Admin<Object> processNextStart() {
    while (true) {
      PlanRun running = run;
      if (running == null) {
        if (isStart && hasStarted) {
          throw FastNoSuchElementException.instance();
        }
        head = isStart ? null : starts.next();
        hasStarted = true;
        trip = null;
        running = newRun();
        run = running;
      }
      if (trip == null || given == trip.bulk()) {
        trip = running.next();
        given = 0;
      }
      if (trip == null) {
        close();
        continue;
      }
      long bulk = reading.mayBulk() ? trip.bulk() : 1;
      given += bulk;
      running.checkCancelled();
      return traverser(trip.objects(), bulk);
    }
  }

  private Traverser.Admin<Object> traverser(List<@Nullable Object> objects, long bulk) {
    if (visitors.isEmpty()) {
      visitors = reading.visits().stream().map(this::visitor).toList();
    }
    Traverser.Admin<Object> traverser = head;
    for (int place = 0; place < objects.size(); place++) {
      Step<Object, Object> visitor = visitors.get(place);
      if (traverser == null) {
        traverser = getTraversal().getTraverserGenerator().generate(objects.get(place), visitor, 1);
      } else if (reading.visits().get(place).moves()) {
        traverser = traverser.split(objects.get(place), visitor);
      }
      traverser.addLabels(visitor.getLabels());
    }
    Objects.requireNonNull(traverser).setBulk(Math.multiplyExact(traverser.bulk(), bulk));
    return traverser;
  }

  private Step<Object, Object> visitor(Reading.Visit visit) {
    Step<Object, Object> step = new IdentityStep<>(getTraversal());
    visit.labels().forEach(step::addLabel);
    return step;
  }

  @Override
  public Set<TraverserRequirement> getRequirements() {
    return reading.visits().stream().allMatch(visit -> visit.labels().isEmpty())
        ? EnumSet.of(TraverserRequirement.BULK)
        : EnumSet.of(TraverserRequirement.BULK, TraverserRequirement.LABELED_PATH);
  }

  @Override
  public void close() {
    PlanRun running = run;
    run = null;
    if (running != null) {
      running.close();
    }
  }

  @Override
  public void reset() {
    super.reset();
    close();
    hasStarted = false;
  }

  @Override
  public PlanStep clone() {
    // The superclass resets the copy, which must not stop this step's run.
    PlanRun running = run;
    run = null;
    PlanStep copy = (PlanStep) super.clone();
    run = running;
    copy.visitors = List.of();
    return copy;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PlanStep step && replaced.equals(step.replaced);
  }

  @Override
  public int hashCode() {
    return replaced.hashCode();
  }

  @Override
  public String toString() {
    return StringFactory.stepString(this, replaced);
  }
}
