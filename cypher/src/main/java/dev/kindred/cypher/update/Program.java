package dev.kindred.cypher.update;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.QueryTree;
import dev.kindred.cypher.translate.Bindings;
import dev.kindred.cypher.translate.QueryTranslator;
import dev.kindred.cypher.translate.Signature;
import dev.kindred.cypher.translate.Translation;
import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.graph.Editor;
import dev.kindred.propertygraph.graph.Elements;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.KindredException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// A statement as steps, for the parameters that its signature accepts. It holds nothing of any
/// graph, and many threads may run it at once.
public final class Program {
  /// Where one run of a program takes place.
  public interface Host {
    Map<String, Value> parameters();

    QueryControl control();

    CsvFiles files();

    /// Does some work on a graph that stays as it is.
    void read(Consumer<Elements> work);

    /// Does some work in a transaction, which is then committed unless it is the caller's.
    void write(Consumer<Editor> work);
  }

  /// The engine, which runs the reads that need a plan.
  public interface Engine {
    /// Runs a translation that is not kept.
    void run(
        QueryTranslator.Output read,
        Translation translation,
        QueryControl control,
        Consumer<List<Value>> rows);

    /// Prepares a read whose plans are kept from run to run.
    KeptRead keep(QueryTree read);
  }

  /// A read whose plans are kept.
  public interface KeptRead {
    /// Gives its rows, or returns false if it cannot be translated for such parameters.
    boolean run(
        Map<String, Value> parameters,
        PropertyGraph graph,
        QueryControl control,
        Consumer<List<Value>> rows);
  }

  /// The steps up to a subquery that runs in transactions of its own, or up to the end.
  record Phase(Step.Sequence steps, boolean writes, @Nullable Batches then) {}

  private final List<Phase> phases;
  private final SequencedMap<String, Integer> columns;
  private final Map<Variable, Formula> readers;
  private final int width;
  private final Signature signature;
  private final boolean isReusable;

  /// Compiles a statement, or throws what is wrong with it.
  ///
  /// @param graph any graph of the store, against which reads are checked
  public Program(
      QueryTree tree,
      PropertyGraph graph,
      Map<String, Value> parameters,
      QueryControl control,
      Engine engine) {
    Translation translation = Translation.toKeep(graph, parameters, parameters.keySet(), control);
    Layout layout = new Layout();
    Compiler compiler = new Compiler(Bindings.of(translation), layout, engine);
    this.phases = compiler.phases(tree);
    this.columns = compiler.columns;
    this.signature = translation.signature();
    for (Signature.Open open : signature.open()) {
      String name = open.name();
      layout.readers.put(
          open.variable(), (run, _) -> Objects.requireNonNull(run.parameters.get(name)));
    }
    this.readers = layout.readers;
    this.width = layout.width();
    this.isReusable = translation.isReusable();
  }

  /// Whether it may be run again, with some parameters.
  public boolean serves(Map<String, Value> parameters) {
    return isReusable && signature.accepts(parameters);
  }

  public List<String> columns() {
    return List.copyOf(columns.keySet());
  }

  /// Runs it, and gives each row with the graph that its nodes and relationships are of.
  public void run(Host host, BiConsumer<List<Value>, PropertyGraph> rows) {
    Value[] seed = new Value[width];
    Arrays.fill(seed, Value.Null.NULL);
    Consumer<Step.Sink> source = first -> first.accept(seed.clone());
    Batches.Tally tally = new Batches.Tally();
    try {
      for (Phase phase : phases) {
        Consumer<Step.Sink> input = source;
        Batches then = phase.then();
        if (then == null) {
          within(
              host,
              readers,
              phase.writes(),
              run -> phase.steps().run(run, seed, input, results(run, rows)));
        } else {
          Batches.Running batches = then.start(host, readers, seed, tally);
          within(host, readers, false, run -> phase.steps().run(run, seed, input, batches));
          batches.finish();
          source = batches::giveResults;
        }
      }
    } catch (KindredException e) {
      throw phases.size() == 1 ? e : tally.addedTo(e);
    }
  }

  static void within(
      Host host, Map<Variable, Formula> readers, boolean writes, Consumer<Run> work) {
    if (writes) {
      host.write(editor -> work.accept(new Run(host, readers, editor.elements(), editor)));
    } else {
      host.read(elements -> work.accept(new Run(host, readers, elements, null)));
    }
  }

  private Step.Sink results(Run run, BiConsumer<List<Value>, PropertyGraph> rows) {
    if (columns.isEmpty()) {
      return Step.Sink.NOWHERE;
    }
    return row -> {
      List<Value> values = new ArrayList<>(columns.size());
      columns.values().forEach(place -> values.add(row[place]));
      rows.accept(values, run.elements.graph());
      return true;
    };
  }
}
