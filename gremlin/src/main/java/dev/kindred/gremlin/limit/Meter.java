package dev.kindred.gremlin.limit;

import com.sun.management.ThreadMXBean;
import dev.kindred.engine.QueryControl;
import java.lang.management.ManagementFactory;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.jspecify.annotations.Nullable;

/// Checks one running traversal against its query's limits, on the thread that runs it.
///
/// What a traversal holds cannot grow by more than its thread allocates. So its [Holdings] are
/// measured only once the thread has allocated a good part of the room that was left.
public final class Meter implements AutoCloseable {
  /// The clock is read after about so many bytes, of which each traverser counts as a share.
  private static final long BYTES_PER_CHECK = 64 << 10;

  private static final long BYTES_PER_TRAVERSER = BYTES_PER_CHECK / 32;
  private static final long LEAST_BETWEEN_MEASURES = 16 << 20;

  private final Traversal.Admin<?, ?> traversal;
  private final QueryControl control;
  private final Sizes sizes;
  private long passed;
  private long nextCheck = BYTES_PER_CHECK;
  private long nextMeasure = -1;
  private long held;

  /// How large one value may be, as of the last check.
  private long largest;

  /// Loaded by the first traversal that runs long enough to need it.
  private static final class Threads {
    static final ThreadMXBean BEAN = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  }

  public Meter(Traversal.Admin<?, ?> traversal, QueryControl control, int maxNesting) {
    this.traversal = traversal;
    this.control = control;
    this.sizes = new Sizes(maxNesting, this::checkTotal);
    this.largest = control.room();
  }

  /// Notes a value on its way from one step to the next, and returns about its size.
  public long pass(@Nullable Object value) {
    long bytes = sizes.estimate(value);
    if (bytes > largest) {
      bytes = sizes.count(value);
      checkTotal(bytes);
    }
    spend(bytes);
    return bytes;
  }

  /// Notes that a step is about to allocate so much at once.
  void expect(double bytes) {
    if (bytes > BYTES_PER_CHECK) {
      control.checkRoom((long) bytes);
      spend((long) bytes);
    }
  }

  void spend(long bytes) {
    passed += bytes + BYTES_PER_TRAVERSER;
    if (passed >= nextCheck) {
      check();
    }
  }

  @Override
  public void close() {
    control.release(held);
    held = 0;
  }

  private void check() {
    nextCheck = passed + BYTES_PER_CHECK;
    control.checkCancelled();
    if (nextMeasure < 0) {
      schedule();
    } else if (allocated() >= nextMeasure) {
      long measured = Holdings.measure(traversal, this::checkTotal);
      checkTotal(measured);
      close();
      control.charge(measured);
      held = measured;
      schedule();
    }
  }

  /// Measuring takes time in proportion to what is held, and so gets rarer as that grows.
  private void schedule() {
    long room = control.room();
    largest = room + held;
    nextMeasure =
        allocated()
            + Math.min(Math.max(LEAST_BETWEEN_MEASURES, 8 * held), Math.max(room / 2, largest / 4));
  }

  /// The JVM does not count for a virtual thread.
  private long allocated() {
    long bytes = Threads.BEAN.getCurrentThreadAllocatedBytes();
    return bytes < 0 ? passed : bytes;
  }

  /// Checks bytes that include those which have been charged already.
  private void checkTotal(long bytes) {
    control.checkCancelled();
    control.checkRoom(Math.max(0, bytes - held));
  }
}
