package dev.kindred.engine;

import dev.kindred.algebra.rules.Rewriter;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.engine.program.Program;
import dev.kindred.enumerator.Planner;
import dev.kindred.enumerator.physical.PhysicalPlan;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.enumerator.search.PlanningSession;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.learned.Model;
import dev.kindred.learned.ModelFile;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Snapshots;
import dev.kindred.store.Store;
import dev.kindred.store.graph.Graph;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/// Plans and runs statements on one store. Safe for many threads.
public final class Database implements AutoCloseable {
  private static final long HELPER_STACK_BYTES = 64L << 20;

  /// A larger store is not read ahead, since users may want little of it.
  private static final long MOST_PRELOADED_BYTES = 1 << 30;

  private final Snapshots store;
  private final EngineOptions options;
  private final ThreadPoolExecutor helpers;

  /// What all the running queries may hold together.
  private final MemoryPool memory = new MemoryPool(Runtime.getRuntime().maxMemory() / 2);

  private final LongAdder plansMade = new LongAdder();
  private final Map<Class<?>, Object> companions = new ConcurrentHashMap<>();
  private volatile Coefficients coefficients;
  private volatile KeptModel model;

  private Database(Snapshots store, EngineOptions options) {
    this.store = store;
    this.options = options;
    this.coefficients = CoefficientsFile.read(store.directory());
    this.model = new KeptModel(store.directory());
    // A query that finds no free helper does all the work on its own thread.
    this.helpers =
        new ThreadPoolExecutor(
            0,
            2 * options.threads(),
            1,
            TimeUnit.MINUTES,
            new SynchronousQueue<>(),
            Thread.ofPlatform()
                .daemon()
                .name("kindred-helper-", 1)
                .stackSize(HELPER_STACK_BYTES)
                .factory(),
            new ThreadPoolExecutor.DiscardPolicy());
  }

  /// A database that closes `store` when it is closed.
  public static Database open(Snapshots store) {
    return open(store, EngineOptions.defaults());
  }

  public static Database open(Snapshots store, EngineOptions options) {
    return new Database(store, options);
  }

  /// The store, for what needs more than to read it.
  public Store store() {
    return store.writable();
  }

  /// The newest state, which the caller must close.
  public Snapshot snapshot() {
    return store.snapshot();
  }

  /// The bytes on this machine's disk.
  public long bytes() {
    return store.bytes();
  }

  /// As [Store#preload], unless the store is large.
  public void preload(BooleanSupplier wanted) {
    if (bytes() <= MOST_PRELOADED_BYTES) {
      store().preload(wanted);
    }
  }

  /// The one object of a class that a language keeps with this database, made on first use.
  public <T> T companion(Class<T> type, Supplier<T> maker) {
    return type.cast(companions.computeIfAbsent(type, _ -> maker.get()));
  }

  public EngineOptions options() {
    return options;
  }

  public Coefficients coefficients() {
    return coefficients;
  }

  /// How many plans have been made for statements that had none that they could use.
  public long plansMade() {
    return plansMade.sum();
  }

  /// Saves fitted coefficients with the store, and plans with them from now on.
  public void save(Coefficients prices) {
    CoefficientsFile.write(store.directory(), prices);
    coefficients = prices;
  }

  /// The learned model, unless the store has none or a damaged one.
  public Optional<Model> model() {
    return model.get();
  }

  /// Plans with a learned model from now on, and does not save it.
  public void planWith(Model trained) {
    model = new KeptModel(store.directory(), trained);
  }

  /// Saves a learned model with the store, and plans with it from now on.
  public void saveModel(Model trained) {
    ModelFile.write(store.directory(), trained);
    planWith(trained);
  }

  /// Copies the store, its coefficients and its model to a new folder.
  public void backUp(Path target) {
    Map<String, byte[]> extras = new HashMap<>(CoefficientsFile.forBackup(store.directory()));
    // The file may be newer than what this process plans with.
    new KeptModel(store.directory())
        .get()
        .ifPresent(saved -> extras.put(ModelFile.NAME, ModelFile.bytes(saved)));
    store().backUp(target, extras);
  }

  /// Runs a statement on the newest snapshot, and returns once `rows` has had every batch. Batches
  /// come one at a time, perhaps from other threads, and a consumer that blocks holds the query up.
  /// What the consumer throws stops the query and is thrown from here.
  public void run(Statement statement, QueryControl control, Consumer<Rows> rows) {
    try (Snapshot snapshot = store.snapshot()) {
      run(snapshot, statement, control, rows);
    }
  }

  /// As [#run(Statement, QueryControl, Consumer)], on a snapshot of this database's store.
  public void run(
      Snapshot snapshot, Statement statement, QueryControl control, Consumer<Rows> rows) {
    Graph stored = snapshot.graph();
    guarded(
        control,
        () -> {
          Graph graph = statement.graph(stored, control);
          execute(prepare(statement, graph, control).program, graph, control, rows);
        });
  }

  /// Plans a statement for the newest snapshot, unless it has such a plan, and does not run it.
  public void plan(Statement statement, QueryControl control) {
    try (Snapshot snapshot = store.snapshot()) {
      guarded(
          control,
          () -> {
            PreparedPlan _ =
                prepare(statement, statement.graph(snapshot.graph(), control), control);
          });
    }
  }

  /// The predicted warm time of the statement's remembered plan, writing its rows included, or
  /// [Long#MAX_VALUE] if it has no plan or may wait for something. After a write it includes
  /// checking the plan, but not making another. It never blocks.
  public long predictedNanos(Statement statement) {
    PreparedPlan plan = statement.prepared();
    if (plan == null
        || !plan.basis.equals(basis())
        || plan.deservesMoreSearch()
        || plan.waitsOnOthers) {
      return Long.MAX_VALUE;
    }
    return (long)
        (plan.predictedNanos
            + plan.checkingNanos(store.version())
            + coefficients.writingNanos(plan.rows, statement.query().columns().size()));
  }

  /// Plans a statement afresh, and if `run` is set also runs it and discards its rows.
  public Analysis analyze(
      Snapshot snapshot, Statement statement, QueryControl control, boolean run) {
    return analyze(snapshot, statement, coefficients, control, run);
  }

  /// The same under other prices than the store's.
  public Analysis analyze(
      Snapshot snapshot,
      Statement statement,
      Coefficients prices,
      QueryControl control,
      boolean run) {
    Analysis[] analysis = new Analysis[1];
    guarded(
        control, () -> analysis[0] = analyze(statement, snapshot.graph(), prices, control, run));
    return analysis[0];
  }

  private Analysis analyze(
      Statement statement, Graph stored, Coefficients prices, QueryControl control, boolean run) {
    long start = System.nanoTime();
    Graph graph = statement.graph(stored, control);
    Rewriter.Rewritten rewritten = Rewriter.rewrite(statement.query(), control);
    PlanningSession session = session(statement, searchOptions(statement), graph, prices, control);
    PhysicalPlan plan = Planner.plan(rewritten.plan(), session);
    long planNanos = System.nanoTime() - start;
    long actualNanos = -1;
    IdentityHashMap<Step, Long> actualRows = new IdentityHashMap<>();
    if (run) {
      IdentityHashMap<Step, LongAdder> counters = new IdentityHashMap<>();
      Program program = new Program(statement.query(), plan, counters);
      start = System.nanoTime();
      execute(program, graph, control, _ -> {});
      actualNanos = System.nanoTime() - start;
      counters.forEach((step, rows) -> actualRows.put(step, rows.sum()));
    }
    return new Analysis(
        plan,
        rewritten.rules(),
        planNanos,
        plan.nanos(prices),
        actualNanos,
        actualRows,
        chooser(session));
  }

  /// Compiles a plan from [#analyze] for timing: each call of the result runs it once and discards
  /// its rows. The store must not have changed since it was planned.
  public Consumer<QueryControl> runnerOf(Statement statement, PhysicalPlan plan) {
    Program program = new Program(statement.query(), plan, null);
    long version = store.version();
    return control -> {
      try (Snapshot snapshot = store.snapshot()) {
        if (snapshot.graph().version() != version) {
          throw new KindredException("The store changed while its plans were being timed");
        }
        guarded(
            control,
            () -> execute(program, statement.graph(snapshot.graph(), control), control, _ -> {}));
      }
    };
  }

  private PreparedPlan prepare(Statement statement, Graph graph, QueryControl control) {
    PreparedPlan.Basis basis = basis();
    PreparedPlan prepared = statement.prepared();
    int runs = 1;
    boolean outdated = false;
    if (prepared != null) {
      outdated = !prepared.basis.equals(basis) || !prepared.serves(graph, control);
      if (outdated) {
        // If planning is cut short, the next caller must not expect a quick run.
        statement.remember(null);
      } else if (prepared.deservesMoreSearch()) {
        runs = prepared.nextRunsPlannedFor();
      } else {
        prepared.noteRun();
        return prepared;
      }
    }
    SearchOptions search = searchOptions(statement);
    PlanningSession session =
        session(
            statement,
            search.withBudgetShare(search.budgetShare() * runs),
            graph,
            basis.coefficients(),
            control);
    PhysicalPlan plan = Planner.plan(statement.rewritten(control).plan(), session);
    prepared = new PreparedPlan(statement.query(), plan, session, basis, runs, outdated);
    statement.remember(prepared);
    plansMade.increment();
    return prepared;
  }

  private PlanningSession session(
      Statement statement,
      SearchOptions search,
      Graph graph,
      Coefficients prices,
      QueryControl control) {
    PlanningSession session =
        new PlanningSession(graph, search, prices, options.threads(), control.room(), control);
    session.setGuide(model.guideFor(search));
    session.setOrder(statement.query().order());
    return session;
  }

  private static String chooser(PlanningSession session) {
    if (session.options().written()) {
      return "written";
    }
    boolean greedy = session.options().optimizer() == SearchOptions.Optimizer.GREEDY;
    return session.wasGuided() ? "learned" : greedy ? "greedy" : "statistics";
  }

  private void execute(Program program, Graph graph, QueryControl control, Consumer<Rows> rows) {
    program.run(graph, control, helpers, options.temporaryDirectory(), rows);
  }

  /// Does a query's work with its memory counted against what all running queries share.
  public void guarded(QueryControl control, Runnable work) {
    long held = control.join(memory);
    try {
      work.run();
    } catch (StackOverflowError e) {
      throw new KindredException("The query is too long or too deeply nested to run", e);
    } finally {
      control.leave(held);
    }
  }

  private SearchOptions searchOptions(Statement statement) {
    return Objects.requireNonNullElse(statement.options(), options.search());
  }

  private PreparedPlan.Basis basis() {
    return new PreparedPlan.Basis(this, coefficients, model);
  }

  @Override
  public void close() {
    helpers.shutdown();
    store.close();
  }
}
