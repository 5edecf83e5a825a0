package dev.kindred.engine.subgraph;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Streaming;
import dev.kindred.engine.batch.Weights;
import dev.kindred.engine.batch.Worker;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.typestats.CandidateSpace;
import java.util.Arrays;
import java.util.stream.IntStream;

/// Pairs each row with the matches of a whole pattern, which shares no variable with it.
public final class Backtrack extends Streaming {
  private final Operation.Backtrack operation;

  /// The vertices that are read later, and the column of each.
  private final int[] vertices;

  private final long[][] columns;
  private final long[] factors;
  private int size;

  /// @param slots for each vertex its slot, or -1 if nothing reads it
  public Backtrack(Output output, Operation.Backtrack operation, int[] slots) {
    super(output);
    this.operation = operation;
    this.vertices = IntStream.range(0, slots.length).filter(vertex -> slots[vertex] >= 0).toArray();
    this.columns =
        Arrays.stream(vertices)
            .mapToObj(vertex -> output.bind(slots[vertex]))
            .toArray(long[][]::new);
    this.factors = new long[output.capacity()];
  }

  @Override
  public boolean accept(Batch input) {
    Worker worker = output.worker();
    QueryControl control = worker.run().control();
    CandidateSpace space = CandidateSpace.of(operation.pattern(), worker.graph(), control);
    Account account = new Account(worker);
    Matcher matcher =
        new Matcher(space, operation.order(), account, control.room() / 2, worker::checkCancelled);
    long wanted = Arrays.stream(vertices).mapToLong(vertex -> 1L << vertex).sum();
    boolean more = true;
    for (int row = 0; row < input.size() && more; row++) {
      int parent = row;
      more =
          matcher.list(
              wanted, operation.existential(), (ids, matches) -> add(input, parent, ids, matches));
    }
    account.release();
    return more && flush(input);
  }

  private boolean add(Batch input, int row, long[] ids, long matches) {
    if (matches == Tally.TOO_MANY) {
      throw Weights.tooMany();
    }
    for (int column = 0; column < columns.length; column++) {
      columns[column][size] = ids[vertices[column]];
    }
    output.parents()[size] = row;
    factors[size++] = matches;
    return size < factors.length || flush(input);
  }

  private boolean flush(Batch input) {
    int count = size;
    size = 0;
    return output.emit(input, count, factors);
  }
}
