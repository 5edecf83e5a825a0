package dev.kindred.gremlin.limit;

import com.sun.management.ThreadMXBean;
import dev.kindred.engine.QueryControl;
import java.lang.management.ManagementFactory;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.jspecify.annotations.Nullable;

/// Checks one running traversal against its query's limits, on the thread that runs it.
///
/// Measuring its [Holdings] takes time in proportion to them, and so is done rarely: once the
/// thread has allocated many times what was held, or sooner if the heap that survives collections
/// has grown by a good part of the room that was left.
public final class Meter implements AutoCloseable {
  /// The clock is read after about so many bytes, of which each traverser counts as a share.
  private static final long BYTES_PER_CHECK = 64 << 10;

  private static final long BYTES_PER_TRAVERSER = BYTES_PER_CHECK / 32;
  private static final long LEAST_BETWEEN_MEASURES = 64 << 20;
  private static final int ALLOCATED_PER_HELD = 32;
  private static final long BYTES_PER_LOOK = 1 << 20;

  private final Traversal.Admin<?, ?> traversal;
  private final QueryControl control;
  private final Sizes sizes;
  private long passed;
  private long nextCheck = BYTES_PER_CHECK;
  private long held;

  // In bytes that the thread has allocated.
  private long measuredAt = -1;
  private long nextLook;

  /// How much it may grow before it must be measured.
  private long slack;

  // Of the whole heap: at the last look, after the last collection, and at its lowest since a
  // measure.
  private long used;
  private long surviving;
  private long leastSurviving;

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
    if (bytes > 2 * Sizes.OBJECT) {
      // The estimate may miss a part that doubles in each round, and with it the time to hash it.
      control.checkCancelled();
    }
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
    long allocated = allocated();
    if (measuredAt < 0) {
      beginInterval();
    } else if (isDue(allocated)) {
      long measured = Holdings.measure(traversal, this::checkTotal);
      checkTotal(measured);
      close();
      control.charge(measured);
      held = measured;
      beginInterval();
    }
  }

  private boolean isDue(long allocated) {
    if (allocated >= nextLook) {
      nextLook = allocated + BYTES_PER_LOOK;
      long before = used;
      used = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
      surviving = used < before ? used : surviving;
      leastSurviving = Math.min(leastSurviving, surviving);
    }
    // What it holds cannot have grown by more than this.
    long since = allocated - measuredAt;
    return since >= Math.max(Math.min(LEAST_BETWEEN_MEASURES, slack), ALLOCATED_PER_HELD * held)
        || Math.min(since, surviving - leastSurviving) >= slack;
  }

  private void beginInterval() {
    long room = control.room();
    largest = room + held;
    slack = Math.max(room / 2, largest / 4);
    leastSurviving = surviving;
    measuredAt = allocated();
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
