package dev.kindred.engine.relational;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.KeyTable;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.RowBlock;
import dev.kindred.engine.batch.Sink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/// Groups rows and computes aggregates. Each thread fills its own, and one [#absorb]s the others.
public final class Aggregate implements Sink {
  private final Output output;
  private final Layout layout;
  private final long[][] keyColumns;
  private final long[][] resultColumns;
  private final int[] numbers;
  private final Account account;
  private final List<Supplier<GroupValues>> makers;
  private final IdWriter ids;
  private final GroupValues[] values;
  private KeyTable groups;

  /// The slots of the keys, of all variables, and of each aggregation's output.
  ///
  /// @param passing whether what it concatenates needs no lasting ids
  public record Layout(
      int[] keys,
      List<Aggregation> aggregations,
      Map<Variable, Integer> slots,
      int[] outputs,
      boolean passing) {}

  public Aggregate(Output output, Layout layout) {
    this.output = output;
    this.layout = layout;
    this.keyColumns = Arrays.stream(layout.keys()).mapToObj(output::bind).toArray(long[][]::new);
    this.resultColumns =
        Arrays.stream(layout.outputs()).mapToObj(output::bind).toArray(long[][]::new);
    this.numbers = new int[output.capacity()];
    this.account = new Account(output.worker());
    this.ids = new IdWriter(output.worker());
    this.makers =
        layout.aggregations().stream()
            .map(each -> GroupValues.maker(each, layout, output.worker(), account))
            .toList();
    this.values = new GroupValues[layout.outputs().length];
    this.groups = reset();
  }

  private KeyTable reset() {
    account.release();
    for (int index = 0; index < values.length; index++) {
      values[index] = makers.get(index).get();
    }
    return new KeyTable(layout.keys().length, account);
  }

  public int groupCount() {
    return layout.keys().length == 0 ? 1 : groups.size();
  }

  @Override
  public boolean accept(Batch input) {
    if (layout.keys().length > 0) {
      groups.add(input.columns(layout.keys()), 0, input.size(), numbers);
    }
    for (int index = 0; index < values.length; index++) {
      values[index].reserve(groupCount());
      values[index].add(layout.keys().length == 0 ? null : numbers, input);
    }
    return true;
  }

  /// Takes in the groups of another thread, which has finished.
  public void absorb(Aggregate other) {
    int[] mapping = account.grow(new int[0], other.groupCount());
    if (layout.keys().length > 0) {
      groups.add(other.groups.keys(), 0, other.groups.size(), mapping);
    }
    for (int index = 0; index < values.length; index++) {
      output.worker().checkCancelled();
      values[index].reserve(groupCount());
      other.values[index].reserve(other.groupCount());
      values[index].absorb(other.values[index], mapping, other.groupCount());
    }
    other.account.release();
  }

  /// Takes in the groups of another node: their keys, and what [#subtotals] gave there.
  public void absorb(RowBlock keys, List<Subtotals> subtotals) {
    int[] mapping = new int[keys.size()];
    if (layout.keys().length > 0) {
      groups.add(keys.columnsFor(output.worker().terms()), 0, keys.size(), mapping);
    }
    for (int index = 0; index < values.length; index++) {
      values[index].reserve(groupCount());
      ((GroupValues.Portable) values[index]).absorb(subtotals.get(index), mapping);
    }
  }

  /// The keys of the groups so far, for another node.
  public RowBlock keys() {
    return RowBlock.of(groups.keys(), null, groupCount(), output.worker().terms());
  }

  /// How far each aggregation has come in those groups. Its sums must be [Subtotals#sum]s.
  public List<Subtotals> subtotals() {
    List<Subtotals> all = new ArrayList<>();
    for (GroupValues each : values) {
      each.reserve(groupCount());
      all.add(((GroupValues.Portable) each).subtotals(groupCount()));
    }
    return all;
  }

  @Override
  public void finish() {
    int total = groupCount();
    boolean wantsMore = true;
    for (int from = 0; from < total && wantsMore; from += output.capacity()) {
      int count = Math.min(total - from, output.capacity());
      for (int key = 0; key < keyColumns.length; key++) {
        System.arraycopy(groups.keys()[key], from, keyColumns[key], 0, count);
      }
      for (int index = 0; index < values.length; index++) {
        values[index].reserve(total);
        values[index].writeResults(from, count, ids, resultColumns[index]);
      }
      ids.flush();
      wantsMore = output.send(count, null);
    }
    groups = reset();
    output.finish();
  }
}
