package dev.kindred.gremlin.strategy;

import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.engine.Statement;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.gremlin.structure.GraphTransaction;
import dev.kindred.gremlin.structure.KindredEdge;
import dev.kindred.gremlin.structure.KindredGraph;
import dev.kindred.gremlin.structure.KindredVertex;
import dev.kindred.gremlin.translate.Translation;
import dev.kindred.gremlin.translate.function.Context;
import dev.kindred.gremlin.translate.function.Literals;
import dev.kindred.gremlin.translate.read.Clause;
import dev.kindred.gremlin.translate.read.Held;
import dev.kindred.gremlin.translate.read.Held.Arc;
import dev.kindred.gremlin.translate.read.Held.Slot;
import dev.kindred.gremlin.translate.read.Reading;
import dev.kindred.propertygraph.pattern.UndirectedNames;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.term.PrefixNames;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalInterruptedException;
import org.jspecify.annotations.Nullable;

/// One run of a step's plan, on the graph as it is when the run starts.
final class PlanRun implements AutoCloseable {
  /// A plan that may be short is tried on the caller's thread, until it gives more rows than these.
  private static final int MOST_HELD = 4096;

  private static final long SHORT_NANOS = 1_000_000;
  private static final int ENTRY_BYTES = 160;
  private static final int MEMBER_BYTES = 8;

  private final Reading reading;
  private final GraphTransaction transaction;
  private final Translation translation;
  private final Database database;
  private final Statement statement;

  /// What the transaction has deleted, also since the run started.
  private final Set<Value.Entity> deleted;

  private volatile QueryControl control;
  private Context context;
  private @Nullable Iterator<Row> rows;
  private volatile @Nullable RowStream stream;
  private @Nullable Map<@Nullable Object, Object> groups;

  /// What a traverser visits, and how many such traversers there are.
  record Trip(List<@Nullable Object> objects, long bulk) {}

  private static final class TooMany extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooMany() {
      super(null, null, false, false);
    }
  }

  PlanRun(Reading reading, KindredGraph graph) {
    this.reading = reading;
    this.transaction = graph.current();
    this.translation = new Translation(reading, transaction);
    this.database = graph.database();
    this.statement = graph.statements().of(translation);
    this.deleted = transaction.propertyGraph().deleted();
    this.control = transaction.control().part(Thread.currentThread());
    this.context = translation.prepare(control);
  }

  Explanation explain(boolean analyze) {
    return Explanation.of(
        database.analyze(
            translation.snapshot(), new Statement(translation.query()), control, analyze),
        database.coefficients(),
        PrefixNames.merge(
            translation.graph().graph().metadata().prefixes(), UndirectedNames.PREFIXES));
  }

  /// The next trip, or null after the last.
  @Nullable Trip next() {
    if (rows == null) {
      rows = start();
    }
    if (groups != null) {
      Trip only = new Trip(List.of(groups), 1);
      groups = null;
      return only;
    }
    while (rows.hasNext()) {
      Row row = rows.next();
      List<@Nullable Object> objects = new ArrayList<>(reading.visits().size());
      reading.visits().forEach(visit -> objects.add(object(visit.held(), row)));
      // A sum of nothing gives no traverser, and neither does what an earlier one has dropped.
      if (objects.getLast() != null && !isDeleted(objects.getLast())) {
        Slot bulk = reading.bulk();
        return new Trip(objects, bulk == null ? row.repeats() : count(bulk, row));
      }
    }
    return null;
  }

  private Iterator<Row> start() {
    if (mayBeShort()) {
      try {
        List<Row> all = collect();
        if (reading.grouping() == null) {
          return all.iterator();
        }
        groups = group(all, reading.grouping());
        return Collections.emptyIterator();
      } catch (TooMany _) {
        // No row has been given yet, so the plan can start again.
      }
    }
    control = transaction.control().part(null);
    context = translation.prepare(control);
    RowStream started =
        new RowStream(transaction, control, streamed(database, translation, statement, control));
    stream = started;
    return started;
  }

  /// Static, since a thread that referred to this run would keep it from being collected.
  private static Consumer<Consumer<List<Row>>> streamed(
      Database database, Translation translation, Statement statement, QueryControl control) {
    return batches ->
        database.run(
            translation.snapshot(),
            statement,
            control,
            rows -> batches.accept(Row.all(rows, translation.width())));
  }

  private boolean mayBeShort() {
    return reading.reduces()
        || translation.isSmall()
        || reading.block().stream()
            .anyMatch(clause -> clause instanceof Clause.Range range && range.limit() <= MOST_HELD)
        || database.predictedNanos(statement) < SHORT_NANOS;
  }

  private List<Row> collect() {
    List<Row> all = new ArrayList<>();
    try {
      streamed(database, translation, statement, control)
          .accept(
              batch -> {
                all.addAll(batch);
                if (reading.reduces()) {
                  control.charge((long) ENTRY_BYTES * batch.size());
                } else if (all.size() > MOST_HELD) {
                  throw new TooMany();
                }
              });
    } catch (QueryStoppedException e) {
      if (Thread.interrupted()) {
        throw new TraversalInterruptedException();
      }
      throw e;
    }
    return all;
  }

  private Map<@Nullable Object, Object> group(List<Row> all, Reading.Grouping grouping) {
    Map<@Nullable Object, Object> map = new HashMap<>();
    Map<@Nullable Object, List<Object>> lists = new HashMap<>();
    long members = 0;
    for (Row row : all) {
      control.checkCancelled();
      Object key = object(grouping.key(), row);
      if (grouping.member() == null) {
        map.put(key, Objects.requireNonNull(object(grouping.reduced(), row)));
        continue;
      }
      List<Object> list = lists.computeIfAbsent(key, _ -> new ArrayList<>());
      Object member = object(grouping.member(), row);
      if (member != null) {
        int count = (int) Math.min(count(grouping.reduced(), row), Integer.MAX_VALUE);
        members += count;
        control.checkRoom(MEMBER_BYTES * members);
        list.addAll(Collections.nCopies(count, member));
      }
    }
    map.putAll(lists);
    return map;
  }

  private long count(Slot slot, Row row) {
    return (Long) Objects.requireNonNull(object(slot, row));
  }

  /// The object that something is in a row, or null if it is unbound.
  private @Nullable Object object(Held held, Row row) {
    return switch (held) {
      case Slot slot -> {
        Term term = translation.term(slot, row.terms());
        yield term == null
            ? null
            : switch (slot.kind()) {
              case VERTEX -> transaction.vertex(term);
              case REDUCED -> context.kept(term);
              case VALUE, PROPERTY, PART -> Literals.toJava(term);
            };
      }
      case Arc edge -> translation.term(edge.out(), row.terms()) == null ? null : edge(edge, row);
      case Held.Entries entries -> {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        entries.values().forEach((name, value) -> map.put(name, object(value, row)));
        yield map;
      }
    };
  }

  private KindredEdge edge(Arc edge, Row row) {
    Term.TripleTerm triple =
        new Term.TripleTerm(term(edge.out(), row), term(edge.type(), row), term(edge.in(), row));
    return transaction.edge(translation.graph().relationship(triple, term(edge.holder(), row)));
  }

  private Term term(Slot slot, Row row) {
    return Objects.requireNonNull(translation.term(slot, row.terms()));
  }

  private boolean isDeleted(Object object) {
    return !deleted.isEmpty()
        && (object instanceof KindredVertex vertex
            ? deleted.contains(vertex.node())
            : object instanceof KindredEdge edge && deleted.contains(edge.relationship()));
  }

  /// Throws if the traversal is out of time.
  void checkCancelled() {
    transaction.control().checkCancelled();
  }

  /// Stops the plan. Any thread may call it.
  @Override
  public void close() {
    control.cancel();
    RowStream running = stream;
    if (running != null) {
      running.close();
    }
  }
}
