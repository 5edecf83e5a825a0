package dev.kindred.gremlin.structure;

import dev.kindred.engine.GraphEditor;
import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.graph.Editor;
import dev.kindred.propertygraph.graph.Elements;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.NodeScan;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.graph.Surroundings;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Transaction;
import dev.kindred.store.constraint.ViolationException;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;
import org.jspecify.annotations.Nullable;

/// One transaction on a [KindredGraph]. One thread at a time may use it.
///
/// Until its first write it reads one snapshot. From then on it has the store's one turn to write,
/// and reads the newest state with its own changes.
public final class GraphTransaction implements AutoCloseable {
  private static final int READS_BETWEEN_CHECKS = 64;

  private final KindredGraph graph;
  private final boolean readOnly;
  private QueryControl control;

  /// Stays open after the first write, for the scans that are under way.
  private final Snapshot snapshot;

  private @Nullable Transaction writing;
  private @Nullable Editor editor;
  private @Nullable GraphEditor quads;
  private Elements elements;
  private Surroundings surroundings;
  private final Set<Runnable> stops = ConcurrentHashMap.newKeySet();
  private int reads;
  private boolean ended;

  /// @param graph gives the graph to which its elements belong
  GraphTransaction(
      KindredGraph owner,
      Function<GraphTransaction, KindredGraph> graph,
      boolean readOnly,
      QueryControl control) {
    this.readOnly = readOnly;
    this.control = control;
    this.snapshot = owner.database().snapshot();
    this.elements = new Elements(owner.schema(snapshot.graph()));
    this.surroundings = new Surroundings(elements);
    this.graph = graph.apply(this);
  }

  /// The graph whose traversals and elements read and write in this transaction.
  public KindredGraph graph() {
    return graph;
  }

  /// The limits of what is running.
  public QueryControl control() {
    return control;
  }

  /// Puts what runs from now on under other limits.
  public void setControl(QueryControl next) {
    control = next;
    quads = null;
  }

  /// The graph with the changes so far, and a schema of that very state, as plans need. Later
  /// changes do not show in it. It takes a while to make if there are new ones.
  public PropertyGraph propertyGraph() {
    requireOpen();
    return elements.graphToPlanOn();
  }

  /// The state that [#propertyGraph] gives, for running plans on. It needs no closing.
  public Snapshot snapshot() {
    return Snapshot.of(propertyGraph().graph());
  }

  /// What stops each plan that reads its snapshot on another thread. They are run before it ends.
  public Set<Runnable> stops() {
    return stops;
  }

  /// The terms among which are all the nodes with some traits, found without a plan.
  public Elements.Candidates candidates(Elements.Traits traits) {
    requireOpen();
    return elements.candidates(traits, control);
  }

  public boolean exists(Node node) {
    return read().exists(node);
  }

  public boolean isReadOnly() {
    return readOnly;
  }

  /// Whether other writers must wait for it.
  public boolean holdsTurn() {
    return writing != null;
  }

  /// Waits for the turn to write, so that what it reads from now on is what it changes.
  public void takeTurn() {
    Editor _ = editor();
  }

  /// As [Transaction#awaitEarlierCommits], if it has the turn to write.
  public void awaitEarlierCommits() {
    if (writing != null) {
      writing.awaitEarlierCommits();
    }
  }

  /// How many changes of a sort it has made.
  public long count(Editor.Change change) {
    return editor == null ? 0 : editor.count(change);
  }

  boolean hasChanges() {
    return Stream.of(Editor.Change.values()).anyMatch(change -> count(change) > 0);
  }

  /// The vertex that a term is, which must be a node of the graph.
  public KindredVertex vertex(Term term) {
    return new KindredVertex(graph, new Node(term));
  }

  /// The edge that a relationship of the graph is.
  public KindredEdge edge(Relationship relationship) {
    return new KindredEdge(graph, relationship, surroundings.hasIds());
  }

  /// The node that an id or a vertex names, if the graph has it.
  public Optional<Node> findNode(@Nullable Object id) {
    String text = Ids.text(id);
    if (text == null) {
      return Optional.empty();
    }
    Node node = Ids.node(text);
    // An import takes an id that looks like an IRI as it does any other.
    return read().exists(node)
        ? Optional.of(node)
        : Optional.of(Ids.chosen(text)).filter(read()::exists);
  }

  /// The relationships that an id or an edge names. They are several only if an import gave several
  /// the same id.
  public List<Relationship> findRelationships(@Nullable Object id) {
    String text = Ids.text(id);
    if (text == null) {
      return List.of();
    }
    List<Relationship> found = read().identified(text);
    if (!found.isEmpty()) {
      return found;
    }
    return Ids.relationship(text)
        .map(spelled -> read().exists(spelled) ? List.of(spelled) : List.<Relationship>of())
        .orElseGet(() -> read().heldBy(Mapping.identified(text)));
  }

  /// Throws if the changes so far give two elements a value that must be unique. A commit checks
  /// that too, with the other constraints.
  public void checkUniqueness() {
    requireOpen();
    if (writing != null) {
      checked(writing::checkUniqueness);
    }
  }

  /// Makes its changes durable and visible, and ends it. If they break a constraint it throws a
  /// [StatementException], and they are discarded.
  public void commit() {
    requireOpen();
    try {
      if (writing != null) {
        checked(writing::commit);
      }
    } finally {
      close();
    }
  }

  /// Ends it, and discards what it has not committed.
  @Override
  public void close() {
    if (!ended) {
      ended = true;
      stops.forEach(Runnable::run);
      try (Snapshot _ = snapshot;
          Transaction _ = writing) {
        writing = null;
      }
    }
  }

  public boolean isOpen() {
    return !ended;
  }

  /// What one read or write goes through, which is where a long walk notices its limits.
  Surroundings read() {
    requireOpen();
    if (++reads % READS_BETWEEN_CHECKS == 0) {
      control.checkCancelled();
    }
    return surroundings;
  }

  Editor editor() {
    requireOpen();
    if (editor == null) {
      if (readOnly) {
        throw StatementException.writeInReadMode();
      }
      Transaction begun =
          graph
              .database()
              .store()
              .begin(
                  () -> {
                    control.checkCancelled();
                    graph.endAbandoned();
                  });
      writing = begun;
      editor =
          new Editor(
              begun,
              (subject, predicate, object, _) ->
                  quads(begun).adder(null).add(subject, predicate, object, null),
              (subject, predicate, object, _) -> begun.remove(subject, predicate, object, null));
      elements = editor.elements();
      surroundings = new Surroundings(elements);
    }
    return editor;
  }

  private GraphEditor quads(Transaction transaction) {
    if (quads == null) {
      quads = new GraphEditor(transaction, control, graph.limits());
    }
    return quads;
  }

  /// All the nodes that there are now, less those that are deleted before their turn.
  Iterator<Node> nodes() {
    PropertyGraph now = propertyGraph();
    Dictionary.Decoder decoder = now.graph().dictionary().decoder();
    Iterator<Long> ids = new NodeScan(now).iterator(this::read);
    return present(IteratorUtils.map(ids, id -> new Node(decoder.decode(id).toTerm())));
  }

  /// The same for relationships.
  Iterator<Relationship> relationships() {
    Surroundings now = new Surroundings(new Elements(propertyGraph().schema()));
    return present(
        IteratorUtils.flatMap(
            nodes(),
            node ->
                now.relationships(node, dev.kindred.store.graph.Direction.FORWARD, List.of())
                    .iterator()));
  }

  private <E extends Entity> Iterator<E> present(Iterator<E> entities) {
    return IteratorUtils.filter(entities, entity -> !read().isDeleted(entity));
  }

  private static void checked(Runnable work) {
    try {
      work.run();
    } catch (ViolationException e) {
      throw StatementException.violation(e);
    }
  }

  private void requireOpen() {
    if (ended) {
      throw new IllegalStateException(
          "The transaction has ended, and with it the traversals that it began");
    }
  }
}
