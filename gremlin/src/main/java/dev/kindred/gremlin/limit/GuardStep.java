package dev.kindred.gremlin.limit;

import java.util.HashSet;
import java.util.Set;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.Traverser;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.AbstractStep;
import org.jspecify.annotations.Nullable;

/// Shows each traverser to a [Meter], and passes it on unchanged.
final class GuardStep<S> extends AbstractStep<S, S> {
  private static final long serialVersionUID = 1;

  /// What else a guard checks, for a step that makes much of little.
  interface Check {
    Check NONE = (_, _) -> {};

    /// Checks a traverser, whose value has about so many bytes.
    void before(Traverser.Admin<?> traverser, long bytes);
  }

  private final transient Meter meter;
  private final transient Check check;
  private final boolean hasSack;

  /// The values that have passed, if they are kept where [Holdings] would not see them.
  private transient @Nullable Set<Object> kept;

  private long rows;

  GuardStep(Traversal.Admin<?, ?> traversal, Meter meter, boolean hasSack, Check check) {
    super(traversal);
    this.meter = meter;
    this.hasSack = hasSack;
    this.check = check;
  }

  void keepValues() {
    kept = new HashSet<>();
  }

  long rows() {
    return rows;
  }

  @Override
  protected Traverser.Admin<S> processNextStart() {
    Traverser.Admin<S> traverser = starts.next();
    rows += traverser.bulk();
    if (hasSack) {
      meter.pass(traverser.sack());
    }
    check.before(traverser, meter.pass(traverser.get()));
    if (kept != null) {
      kept.add(traverser.get());
    }
    return traverser;
  }
}
