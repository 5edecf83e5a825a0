package dev.kindred.engine.expression;

import dev.kindred.algebra.ScalarFunction;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/// Tests whether an id is among the terms that another term holds, such as a list. Each of those is
/// taken apart once for all the rows that have it in a row.
final class HeldMembership implements Evaluator {
  private final Worker worker;
  private final ScalarFunction function;
  private final Evaluator element;
  private final Evaluator holder;
  private final long[] results;

  /// The last holder, and its members in order. [Dictionary#NONE] stands for null.
  private long held = Dictionary.NONE;

  private long[] members = {};
  private OptionalLong ofUnbound = OptionalLong.empty();

  HeldMembership(Worker worker, ScalarFunction function, Evaluator element, Evaluator holder) {
    this.worker = worker;
    this.function = function;
    this.element = element;
    this.holder = holder;
    this.results = new long[worker.capacity()];
  }

  @Override
  public long[] evaluate(Batch batch) {
    Terms terms = worker.terms();
    long[] elements = element.evaluate(batch);
    long[] holders = holder.evaluate(batch);
    for (int row = 0; row < batch.size(); row++) {
      if (holders[row] == Dictionary.NONE) {
        results[row] = call(elements[row], Dictionary.NONE);
        continue;
      }
      if (holders[row] != held) {
        hold(holders[row]);
      }
      if (elements[row] == Dictionary.NONE) {
        ofUnbound =
            ofUnbound.isPresent() ? ofUnbound : OptionalLong.of(call(Dictionary.NONE, held));
        results[row] = ofUnbound.getAsLong();
        continue;
      }
      boolean found = Arrays.binarySearch(members, elements[row]) >= 0;
      boolean unknown = !found && Arrays.binarySearch(members, Dictionary.NONE) >= 0;
      results[row] = unknown ? Dictionary.NONE : terms.truth(found);
    }
    return results;
  }

  private void hold(long id) {
    worker.checkCancelled();
    Terms terms = worker.terms();
    List<@Nullable Term> listed = function.members().orElseThrow().apply(terms.term(id));
    members = new long[listed.size()];
    Arrays.setAll(members, index -> terms.intern(listed.get(index)));
    Arrays.sort(members);
    held = id;
    ofUnbound = OptionalLong.empty();
  }

  private long call(long first, long second) {
    Terms terms = worker.terms();
    @Nullable Term[] arguments = {terms.termOrNull(first), terms.termOrNull(second)};
    return terms.intern(function.apply(arguments, worker.run().control()));
  }
}
