package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.csv.Column.Role;
import dev.kindred.propertygraph.csv.ImportOptions.Flag;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.Spelling;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.store.load.NumberedLoad;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Adds the nodes of one thread's chunks.
final class NodeRows implements CsvTable.Handler {
  private final ImportContext context;
  private final NumberedLoad.Sink sink;
  private final TermBatch batch = new TermBatch();
  private final Spelling spelling = new Spelling();
  private final @Nullable NodeIds ids;
  private final Predicate<TermBuffer> isStored;
  private final PropertyColumns properties;
  private final List<String> sharedNames;
  private final int[] labelPlaces;
  private final NameCache labels;

  /// These terms get their numbers when a node first needs them.
  private int @Nullable [] sharedLabels;

  private int typePredicate;
  private int unlabelled = TermBatch.NONE;

  /// By row, its node, or [TermBatch#NONE] if that id is taken.
  private int[] nodes = {};

  private NodeRows(Source source, Header header, List<Column> columns, ImportContext context) {
    this.context = context;
    sink = context.load.sink();
    int[] idPlaces = header.places(Role.ID);
    ids = idPlaces.length == 0 ? null : new NodeIds(columns, idPlaces, false, context);
    isStored = context.storedNodeTest();
    properties = new PropertyColumns(columns, context, sink);
    sharedNames =
        Stream.concat(source.names().stream(), columns.stream().map(Column::label)).toList();
    labelPlaces = header.places(Role.LABEL);
    labels =
        new NameCache(
            field ->
                number(
                    FieldValues.split(field, context.options.arrayDelimiter()).stream()
                        .map(String::strip)
                        .toList()));
  }

  /// Checks a header, and gives what makes each thread's handler.
  static Supplier<CsvTable.Handler> under(Header header, Source source, ImportContext context) {
    header.forbid("nodes", Role.START_ID, Role.END_ID, Role.TYPE);
    int[] idPlaces = header.places(Role.ID);
    boolean composite = idPlaces.length > 1;
    List<Column> columns =
        header.columns().stream()
            .map(
                each ->
                    composite && each.role() == Role.ID ? each.withIdType(FieldType.STRING) : each)
            .toList();
    if (idPlaces.length > 0) {
      context.idTypes.merge(
          NodeIds.space(columns, idPlaces),
          composite ? FieldType.STRING : columns.get(idPlaces[0]).type(),
          (earlier, type) -> earlier == type ? type : FieldType.STRING);
    }
    return () -> new NodeRows(source, header, columns, context);
  }

  @Override
  public void prepare(Chunk chunk) {
    NodeIds given = ids;
    if (given == null) {
      nodes =
          batch.numbers(
              chunk,
              (_, into) -> {
                spelling.newNode(into);
                return true;
              },
              (terms, count, numbers) -> {
                for (int index = 0; index < count; index++) {
                  numbers[index] = sink.addUnique(terms[index]);
                }
              },
              nodes);
    } else {
      nodes =
          batch.numbers(
              chunk,
              (row, into) -> {
                given.spell(chunk, row, into);
                return !isStored.test(into);
              },
              sink::intern,
              nodes);
    }
  }

  @Override
  public void settle(Chunk chunk) {
    int kept = 0;
    for (int row = 0; row < chunk.rows; row++) {
      if (ids == null) {
        kept++;
      } else if (nodes[row] == TermBatch.NONE || context.imported.get(nodes[row])) {
        nodes[row] = TermBatch.NONE;
        context.skipOrRefuse(
            Flag.SKIP_DUPLICATE_NODES,
            chunk,
            row,
            ids.describe(chunk, row) + " is already taken by another node");
      } else {
        context.imported.set(nodes[row]);
        kept++;
      }
    }
    context.nodes.addAndGet(kept);
  }

  @Override
  public void finish(Chunk chunk) {
    properties.read(chunk, row -> nodes[row] != TermBatch.NONE);
    for (int row = 0; row < chunk.rows; row++) {
      if (nodes[row] != TermBatch.NONE) {
        try {
          addLabels(chunk, row);
        } catch (IllegalArgumentException | StatementException | TermCheck.RefusedException e) {
          chunk.fail(row, e);
          return;
        }
        for (int property = 0; property < properties.count(); property++) {
          int value = properties.value(property, row);
          if (value != TermBatch.NONE) {
            sink.add(nodes[row], properties.key(property), value);
          }
        }
      }
    }
  }

  private void addLabels(Chunk chunk, int row) {
    if (sharedLabels == null) {
      sharedLabels = number(sharedNames);
      typePredicate = context.number(Mapping.RDF_TYPE, sink);
    }
    int count = addLabels(nodes[row], sharedLabels);
    for (int place : labelPlaces) {
      count += addLabels(nodes[row], labels.numbers(chunk, chunk.field(row, place)));
    }
    if (count == 0) {
      if (unlabelled == TermBatch.NONE) {
        unlabelled = context.number(Mapping.NODE, sink);
      }
      sink.add(nodes[row], typePredicate, unlabelled);
    }
  }

  private int addLabels(int node, int[] numbers) {
    for (int label : numbers) {
      sink.add(node, typePredicate, label);
    }
    return numbers.length;
  }

  private int[] number(List<String> names) {
    return names.stream()
        .filter(name -> !name.isEmpty())
        .mapToInt(name -> context.number(context.stored.schema().labels().iri(name), sink))
        .toArray();
  }
}
