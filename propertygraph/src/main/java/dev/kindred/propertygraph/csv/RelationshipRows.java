package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.csv.Column.Role;
import dev.kindred.propertygraph.csv.ImportOptions.Flag;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.store.load.NumberedLoad;
import dev.kindred.store.load.TripleBag;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/// Puts the relationships of one thread's chunks into a bag, each with the numbers of its keys and
/// values. Which of them are parallel is known only once all are there.
final class RelationshipRows implements CsvTable.Handler {
  private final ImportContext context;
  private final TripleBag bag;
  private final NumberedLoad.Sink sink;
  private final TermBatch batch = new TermBatch();
  private final Predicate<TermBuffer> isStored;
  private final NodeIds startIds;
  private final NodeIds endIds;
  private final PropertyColumns properties;
  private final String sharedName;
  private final int typePlace;
  private final NameCache typeNames;
  private final int[] bagRow;
  private int sharedType = TermBatch.NONE;

  // By row. An end that is no node is TermBatch.NONE.
  private int[] starts = {};
  private int[] ends = {};
  private int[] types = {};

  private RelationshipRows(
      Source source, Header header, int typePlace, TripleBag bag, ImportContext context) {
    this.context = context;
    this.bag = bag;
    this.typePlace = typePlace;
    sink = context.load.sink();
    isStored = context.storedNodeTest();
    startIds = ids(header, Role.START_ID);
    endIds = ids(header, Role.END_ID);
    properties =
        new PropertyColumns(
            header.columns().stream().map(Column::ofRelationships).toList(), context, sink);
    sharedName = String.join(":", source.names());
    typeNames =
        new NameCache(field -> new int[] {field.isBlank() ? sharedType() : number(field.strip())});
    bagRow = new int[TripleBag.FURTHER + 2 * properties.count()];
  }

  /// Checks a header, and gives what makes each thread's handler.
  static Supplier<CsvTable.Handler> under(
      Header header, Source source, TripleBag bag, ImportContext context) {
    // In Gremlin's style, ~label is the type, and ~id is the id that Gremlin shows.
    boolean gremlin =
        Column.isGremlins(header.columns().get(header.required(Role.START_ID)[0]).name());
    if (!gremlin) {
      header.forbid("relationships", Role.ID, Role.LABEL);
    }
    for (Role end : List.of(Role.START_ID, Role.END_ID)) {
      String _ = NodeIds.space(header.columns(), header.required(end));
    }
    Role typeRole = gremlin && header.places(Role.LABEL).length > 0 ? Role.LABEL : Role.TYPE;
    int[] places = source.names().isEmpty() ? header.required(typeRole) : header.places(typeRole);
    if (header.places(Role.TYPE).length + header.places(Role.LABEL).length > 1) {
      throw new IllegalArgumentException("the header has more than one column " + Role.TYPE);
    }
    return () ->
        new RelationshipRows(source, header, places.length == 0 ? -1 : places[0], bag, context);
  }

  private NodeIds ids(Header header, Role role) {
    int[] places = header.places(role);
    List<Column> columns = new ArrayList<>(header.columns());
    Column first = columns.get(places[0]);
    FieldType type =
        places.length > 1
            ? FieldType.STRING
            : context.idTypes.getOrDefault(first.space(), first.type());
    for (int place : places) {
      columns.set(place, columns.get(place).withIdType(type));
    }
    return new NodeIds(columns, places, type != first.type(), context);
  }

  @Override
  public void prepare(Chunk chunk) {
    starts = nodes(chunk, startIds, starts);
    ends = nodes(chunk, endIds, ends);
    if (types.length < chunk.rows) {
      types = new int[starts.length];
    }
    for (int row = 0; row < chunk.rows; row++) {
      if (isJoined(row)) {
        try {
          types[row] =
              typePlace < 0
                  ? sharedType()
                  : typeNames.numbers(chunk, chunk.field(row, typePlace))[0];
        } catch (IllegalArgumentException | StatementException | TermCheck.RefusedException e) {
          chunk.fail(row, e);
        }
      }
    }
    properties.read(chunk, this::isJoined);
  }

  private int[] nodes(Chunk chunk, NodeIds ids, int[] spare) {
    return batch.numbers(
        chunk,
        (row, into) -> {
          ids.spell(chunk, row, into);
          return true;
        },
        this::findNodes,
        spare);
  }

  private void findNodes(TermBuffer[] terms, int count, int[] numbers) {
    sink.find(terms, count, numbers);
    for (int index = 0; index < count; index++) {
      if (numbers[index] < 0 || !context.imported.get(numbers[index])) {
        numbers[index] = isStored.test(terms[index]) ? sink.intern(terms[index]) : TermBatch.NONE;
      }
    }
  }

  private boolean isJoined(int row) {
    return starts[row] != TermBatch.NONE && ends[row] != TermBatch.NONE;
  }

  private int sharedType() {
    if (sharedType == TermBatch.NONE) {
      sharedType = number(sharedName);
    }
    return sharedType;
  }

  private int number(String type) {
    if (type.isEmpty()) {
      throw new IllegalArgumentException("the relationship has no type");
    }
    return context.number(context.stored.schema().types().iri(type), sink);
  }

  @Override
  public void settle(Chunk chunk) {
    int kept = 0;
    for (int row = 0; row < chunk.rows; row++) {
      if (isJoined(row)) {
        addToBag(row);
        kept++;
      } else {
        NodeIds missing = starts[row] == TermBatch.NONE ? startIds : endIds;
        context.skipOrRefuse(
            Flag.SKIP_BAD_RELATIONSHIPS, chunk, row, "no node has " + missing.describe(chunk, row));
      }
    }
    context.relationships.addAndGet(kept);
  }

  private void addToBag(int row) {
    int length = TripleBag.FURTHER;
    for (int property = 0; property < properties.count(); property++) {
      int value = properties.value(property, row);
      if (value != TermBatch.NONE) {
        bagRow[length++] = properties.key(property);
        bagRow[length++] = value;
      }
    }
    bagRow[TripleBag.SUBJECT] = starts[row];
    bagRow[TripleBag.PREDICATE] = types[row];
    bagRow[TripleBag.OBJECT] = ends[row];
    bagRow[TripleBag.COUNT] = length - TripleBag.FURTHER;
    bag.add(bagRow);
  }
}
