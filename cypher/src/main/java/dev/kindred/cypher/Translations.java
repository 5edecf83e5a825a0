package dev.kindred.cypher;

import dev.kindred.cypher.syntax.Parsed;
import dev.kindred.cypher.syntax.QueryTree;
import dev.kindred.cypher.update.Program;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.KindredException;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A parsed statement and the translations that are kept for it. Safe for many threads.
///
/// A parameter becomes a variable of the plan once two runs have differed in it, so all others are
/// still there for the planner's proofs. Such a *shared* translation is kept only if its plan is
/// predicted to be short, since a longer query is worth a plan of its own.
final class Translations {
  /// A plan is short if it takes no longer than translating and planning some clauses a few times.
  private static final long SHORT_NANOS_PER_CLAUSE = 200_000;

  /// How many times longer than that a run on a shared plan may take.
  private static final int OVERRUN = 8;

  /// Larger parameters are neither kept nor given to a shared plan.
  private static final long MOST_BYTES = 32_000;

  private static final int MOST_OF_A_SORT = 8;
  private static final int MOST_WAITING = 1 << 10;

  final Parsed parsed;
  final QueryTree tree;
  final boolean writes;
  final boolean needsSteps;
  final boolean hasTransactions;
  final SearchOptions search;
  private final Database database;
  private final long shortNanos;

  /// The latest first. Soft, since some hold a copy of a type's edges.
  private volatile SoftReference<List<Translated>> kept = new SoftReference<>(List.of());

  /// If it runs in steps, what it has been compiled into, the latest first.
  private volatile List<Program> programs = List.of();

  // Guarded by this.
  private final Set<String> varying = new HashSet<>();
  private Map<String, Value> lastConstants = Map.of();

  /// After each failure to share, twice as many runs go by before the next attempt.
  private int patience;

  private int waiting;

  Translations(Database database, SearchOptions search, Parsed parsed) {
    this.search = search;
    this.database = database;
    this.parsed = parsed;
    this.tree = parsed.tree();
    this.shortNanos =
        SHORT_NANOS_PER_CLAUSE
            * Math.clamp(tree.parts().stream().mapToLong(List::size).sum(), 2, 16);
    this.writes = parsed.writes();
    this.needsSteps = tree.needsSteps() || parsed.command() != null;
    this.hasTransactions = tree.hasTransactions();
  }

  /// One for some parameters, their own if they have one. A write may have outdated it.
  @Nullable Translated find(Map<String, Value> parameters) {
    Translated found = null;
    for (Translated each : all()) {
      if ((found == null || !each.isShared()) && each.signature.accepts(parameters)) {
        found = each;
      }
    }
    return found != null && found.isShared() && !areSmall(parameters) ? null : found;
  }

  /// As [#find], but one that holds in a graph.
  @Nullable Translated find(
      Map<String, Value> parameters, PropertyGraph graph, QueryControl control) {
    for (Translated found = find(parameters); found != null; found = find(parameters)) {
      if (found.holdsIn(graph, control)) {
        return found;
      }
      drop(found);
    }
    return null;
  }

  @Nullable Program findProgram(Map<String, Value> parameters) {
    for (Program each : programs) {
      if (each.serves(parameters)) {
        return each;
      }
    }
    return null;
  }

  synchronized void keep(Program added) {
    programs = Stream.concat(Stream.of(added), programs.stream()).limit(MOST_OF_A_SORT).toList();
  }

  /// Translates for exactly these parameters.
  Translated makeOwn(Map<String, Value> parameters, PropertyGraph graph, QueryControl control) {
    Translated own = new Translated(tree, search, graph, parameters, Set.of(), control);
    if (own.isReusable && areSmall(own.signature.constants())) {
      keep(own);
    }
    return own;
  }

  /// Translates for these parameters and others like them, or gives null if that does not pay.
  @Nullable Translated makeShared(
      Map<String, Value> parameters, PropertyGraph graph, QueryControl control) {
    Set<String> names = areSmall(parameters) ? namesToOpen(parameters) : Set.of();
    if (names.isEmpty()) {
      return null;
    }
    try {
      Translated shared = new Translated(tree, search, graph, parameters, names, control);
      if (shared.isShared() && shared.isReusable && isShort(shared, control)) {
        keep(shared);
        return shared;
      }
    } catch (KindredException _) {
      // Its own translation reports what is wrong with it, if anything is.
    }
    backOff();
    return null;
  }

  /// When a run on a shared plan is given up.
  Duration borrowingTimeout() {
    return Duration.ofNanos(OVERRUN * shortNanos);
  }

  /// Whether its plan is predicted to be short. It is planned first if need be.
  boolean isShort(Translated shared, QueryControl control) {
    if (database.predictedNanos(shared.statement()) >= shortNanos) {
      database.plan(shared.statement(), control);
    }
    return database.predictedNanos(shared.statement()) < shortNanos;
  }

  private synchronized Set<String> namesToOpen(Map<String, Value> parameters) {
    lastConstants.forEach(
        (name, value) -> {
          if (!value.equals(parameters.get(name)) && varying.add(name)) {
            patience = 0;
            waiting = 0;
          }
        });
    waiting = Math.max(-1, waiting - 1);
    return waiting < 0 ? Set.copyOf(varying) : Set.of();
  }

  private synchronized void backOff() {
    waiting = patience;
    patience = Math.min(MOST_WAITING, 2 * patience + 1);
  }

  private synchronized void keep(Translated added) {
    lastConstants = added.signature.constants();
    patience = added.isShared() ? 0 : patience;
    List<Translated> others = all();
    kept =
        new SoftReference<>(
            Stream.of(
                    Stream.of(added),
                    others.stream()
                        .filter(each -> each.isShared() == added.isShared())
                        .limit(MOST_OF_A_SORT - 1),
                    others.stream().filter(each -> each.isShared() != added.isShared()))
                .flatMap(some -> some)
                .toList());
  }

  private synchronized void drop(Translated outdated) {
    kept = new SoftReference<>(all().stream().filter(each -> !each.equals(outdated)).toList());
  }

  private List<Translated> all() {
    return Objects.requireNonNullElse(kept.get(), List.of());
  }

  private static boolean areSmall(Map<String, Value> parameters) {
    long bytes = 0;
    for (Value value : parameters.values()) {
      bytes += Values.bytes(value);
    }
    return bytes < MOST_BYTES;
  }
}
