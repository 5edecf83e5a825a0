package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.store.load.NumberedLoad;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/// Numbers the keys and values of a chunk's properties, on one thread.
final class PropertyColumns {
  private final ImportContext context;
  private final NumberedLoad.Sink sink;
  private final TermBatch batch = new TermBatch();
  private final Term.Iri[] names;
  private final int[] places;
  private final FieldTerms[] terms;

  /// A key gets its number with its first value, so that the store has none that is unused.
  private final int[] keys;

  private final int[][] values;

  PropertyColumns(List<Column> columns, ImportContext context, NumberedLoad.Sink sink) {
    this.context = context;
    this.sink = sink;

    places =
        IntStream.range(0, columns.size()).filter(at -> !columns.get(at).key().isEmpty()).toArray();
    names = new Term.Iri[places.length];
    terms = new FieldTerms[places.length];
    for (int property = 0; property < places.length; property++) {
      Column column = columns.get(places[property]);
      names[property] =
          column.isRelationshipId() ? Mapping.ID : context.stored.schema().keys().iri(column.key());
      terms[property] = new FieldTerms(column, names[property], context.options);
    }
    keys = new int[places.length];
    Arrays.fill(keys, TermBatch.NONE);
    values = new int[places.length][0];
  }

  /// Reads the properties of those rows that are kept.
  void read(Chunk chunk, IntPredicate kept) {
    for (int index = 0; index < places.length; index++) {
      int property = index;
      values[property] =
          batch.numbers(
              chunk,
              (row, into) -> {
                if (!kept.test(row)
                    || !terms[property].spell(chunk, chunk.field(row, places[property]), into)) {
                  return false;
                }
                context.requireWithinLimit(into);
                if (keys[property] == TermBatch.NONE) {
                  keys[property] = context.number(names[property], sink);
                }
                return true;
              },
              sink::intern,
              values[property]);
    }
  }

  int count() {
    return places.length;
  }

  int key(int property) {
    return keys[property];
  }

  /// The number of a row's value, or [TermBatch#NONE].
  int value(int property, int row) {
    return values[property][row];
  }
}
