package dev.kindred.cypher;

import dev.kindred.engine.QueryStoppedException;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.function.Supplier;

/// Decides which runs try a shared plan. Threads race harmlessly here.
final class Borrowing {
  /// Arguments that come this often in a row get a plan of their own.
  private static final int REPEATS = 16;

  /// So many runs in a row that pass the cap are no hubs: the plan is longer than was predicted.
  private static final int OVERRUNS = 4;

  private static final int MOST_DOUBLINGS = 8;

  private int lastArguments;
  private int repeats;
  private int overruns;
  private int waiting;

  /// Notes the arguments of a run, and says whether it should try the plan.
  boolean admits(List<Term> arguments) {
    int hash = arguments.hashCode();
    repeats = hash == lastArguments ? Math.min(REPEATS, repeats + 1) : 0;
    lastArguments = hash;
    waiting = Math.max(-1, waiting - 1);
    return repeats < REPEATS && waiting < 0;
  }

  /// Makes a try. While tries keep passing their cap, twice as many runs go by before each next
  /// one.
  <T> T attempt(Supplier<T> run) {
    try {
      T result = run.get();
      overruns = 0;
      waiting = 0;
      return result;
    } catch (QueryStoppedException e) {
      int count = Math.min(OVERRUNS + MOST_DOUBLINGS, overruns + 1);
      overruns = count;
      waiting = count < OVERRUNS ? 0 : 1 << (count - OVERRUNS);
      throw e;
    }
  }
}
