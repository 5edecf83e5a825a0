package dev.kindred.sparql.embedded;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/// A call that may make many changes, such as reading a file. A store that it changes outside a
/// transaction gets one, which lasts until the call returns and is aborted if the call throws.
final class CompoundCall {
  private static final ScopedValue<List<ThreadTransactions>> BEGUN = ScopedValue.newInstance();

  private CompoundCall() {}

  static void run(Runnable call) {
    boolean _ =
        get(
            () -> {
              call.run();
              return true;
            });
  }

  static <T> T get(Supplier<T> call) {
    if (BEGUN.isBound()) {
      return call.get();
    }
    List<ThreadTransactions> begun = new ArrayList<>();
    try {
      T result = ScopedValue.where(BEGUN, begun).call(call::get);
      begun.forEach(ThreadTransactions::commit);
      return result;
    } finally {
      begun.forEach(ThreadTransactions::release);
    }
  }

  /// Leaves the end of a transaction to the call that this thread is in, if it is in one.
  static boolean adopt(ThreadTransactions begun) {
    return BEGUN.isBound() && BEGUN.get().add(begun);
  }
}
