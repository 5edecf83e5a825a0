package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.graph.Namespace;
import dev.kindred.propertygraph.graph.Spelling;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// Spells the IRIs of the nodes that some columns identify, on one thread. The id of several
/// columns is their texts, one after the other.
final class NodeIds {
  private final int[] places;
  private final Column[] columns;
  private final FieldTerms[] terms;
  private final TermBuffer prefix;
  private final TermBuffer part = new TermBuffer();
  private final ImportContext context;

  /// Whether the type is that of the nodes' files, where a text of another type is no node's id.
  private final boolean isLenient;

  NodeIds(List<Column> all, int[] places, boolean isLenient, ImportContext context) {
    this.places = places;
    this.isLenient = isLenient;
    this.context = context;
    columns = Arrays.stream(places).mapToObj(all::get).toArray(Column[]::new);
    terms =
        Arrays.stream(columns)
            .map(column -> new FieldTerms(column, Namespace.KEY.iri(column.key()), context.options))
            .toArray(FieldTerms[]::new);
    prefix = Spelling.nodePrefix(columns[0].space());
  }

  /// The one space of ids that some columns name.
  static String space(List<Column> columns, int[] places) {
    String space = columns.get(places[0]).space();
    if (Arrays.stream(places).anyMatch(place -> !columns.get(place).space().equals(space))) {
      throw new IllegalArgumentException(
          "the columns " + columns.get(places[0]).role() + " must all name the same space of ids");
    }
    return space;
  }

  void spell(Chunk chunk, int row, TermBuffer into) {
    into.set(prefix);
    for (int index = 0; index < places.length; index++) {
      spellPart(chunk, chunk.field(row, places[index]), index);
      Spelling.appendEncoded(part.bytes(), part.textStart(), part.length(), into);
    }
    context.requireWithinLimit(into);
  }

  private void spellPart(Chunk chunk, int field, int index) {
    try {
      if (!chunk.isBlank(field) && terms[index].spell(chunk, field, part)) {
        return;
      }
    } catch (IllegalArgumentException e) {
      if (!isLenient) {
        throw e;
      }
      part.start(TermBuffer.STRING);
      part.append(chunk.bytes, chunk.starts[field], chunk.ends[field] - chunk.starts[field]);
      return;
    }
    throw new IllegalArgumentException("the column " + columns[index].name() + " is empty");
  }

  String describe(Chunk chunk, int row) {
    String space = columns[0].space();
    return IntStream.of(places)
            .mapToObj(place -> chunk.text(chunk.field(row, place)))
            .collect(Collectors.joining("", "the id '", "'"))
        + (space.isEmpty() ? "" : " of " + space);
  }
}
