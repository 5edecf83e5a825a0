package dev.kindred.sparql;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.translate.Parameters;
import dev.kindred.store.KindredException;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.term.Term;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Queries that were prepared for one text, and serve others of its *shape*: those that differ only
/// in names and in some constants. Safe for many threads.
///
/// A constant becomes a parameter once two texts have differed in it, so all others are still there
/// for the planner's proofs. A plan with parameters is kept only if it is predicted to take about
/// as long as planning would, since a longer query is worth a plan of its own.
final class Shapes {
  private static final long LONGEST_NANOS = 400_000;
  private static final Duration PLANNING_LIMIT = Duration.ofSeconds(10);
  private static final int MOST_VARIANTS = 32;
  private static final int MOST_WAITING = 1 << 10;

  /// A text that comes this often, with few others between, gets a plan of its own.
  private static final int REPEATS = 16;

  private static final int REMEMBERED_TEXTS = 64;

  private final Database database;
  private final Preparer preparer;
  private final Cache<QueryRequest, Family> families;

  /// Prepares a query whose text has parameters, or throws a [KindredException].
  interface Preparer {
    SparqlQuery prepare(QueryRequest request, List<Variable> parameters, List<Term> example);
  }

  /// A query for the texts that have `constants`, except where `parameters` has a bit.
  ///
  /// @param columns for each of its columns, the number of the variable
  /// @param repeats for some recent arguments, their hash and how often they have come. Threads
  ///   race harmlessly there.
  private record Variant(
      SparqlQuery query, List<Term> constants, long parameters, int[] columns, long[] repeats) {
    /// A bit for each constant that is not a parameter, and is another in an outline.
    long differences(Outline outline) {
      long bits = 0;
      for (int hole = 0; hole < constants.size(); hole++) {
        if ((parameters >>> hole & 1) == 0
            && !constants.get(hole).equals(outline.constants().get(hole))) {
          bits |= 1L << hole;
        }
      }
      return bits;
    }

    boolean isRepeated(List<Term> arguments) {
      int hash = arguments.hashCode();
      int place = (int) Bytes.mix(hash) & (repeats.length - 1);
      long entry =
          (int) (repeats[place] >> Integer.SIZE) == hash
              ? repeats[place] + 1
              : (long) hash << Integer.SIZE;
      repeats[place] = entry;
      return (int) entry >= REPEATS;
    }
  }

  /// The variants of one skeleton, the latest first.
  private static final class Family {
    volatile List<Variant> variants = List.of();

    // Guarded by the family.

    /// The constants that cannot be parameters.
    long rigid;

    /// After each failure to make a plan, twice as many texts go by before the next attempt.
    int patience;

    int waiting;
  }

  Shapes(Database database, Preparer preparer, long bytes) {
    this.database = database;
    this.preparer = preparer;
    this.families =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(bytes)
            .<QueryRequest, Family>weigher(
                (key, family) -> Sparql.weight(key.text(), Math.max(1, family.variants.size())))
            .build();
  }

  /// A query for a text, without parsing it, or null.
  @Nullable SparqlQuery find(QueryRequest request) {
    Outline outline = Outline.of(request.text());
    Family family =
        outline == null ? null : families.getIfPresent(request.withText(outline.skeleton()));
    if (outline == null || family == null) {
      return null;
    }
    Variant found = null;
    for (Variant variant : family.variants) {
      if ((found == null || variant.parameters() == 0) && variant.differences(outline) == 0) {
        found = variant;
      }
    }
    if (found == null) {
      return null;
    }
    List<Term> arguments = select(outline.constants(), found.parameters());
    if (!arguments.isEmpty() && found.isRepeated(arguments)) {
      return null;
    }
    List<String> columns = new ArrayList<>();
    for (int variable : found.columns()) {
      columns.add(outline.names().get(variable));
    }
    return found.query().as(columns, outline.prefixes(), arguments);
  }

  /// Notes a text that had to be prepared by itself.
  void learn(QueryRequest request, SparqlQuery query) {
    Outline outline = Outline.of(request.text());
    if (outline == null || !outline.names().containsAll(query.columns())) {
      return;
    }
    QueryRequest key = request.withText(outline.skeleton());
    Family family = families.get(key, _ -> new Family());
    int[] columns = query.columns().stream().mapToInt(outline.names()::indexOf).toArray();
    synchronized (family) {
      Variant nearest =
          family.variants.stream()
              .filter(each -> (each.differences(outline) & family.rigid) == 0)
              .min(Comparator.comparingInt(each -> Long.bitCount(each.differences(outline))))
              .orElse(null);
      Variant learned = new Variant(query, outline.constants(), 0, columns, new long[0]);
      long differences = nearest == null ? 0 : nearest.differences(outline);
      if (nearest != null && differences != 0 && --family.waiting < 0) {
        long parameters = nearest.parameters() | differences;
        SparqlQuery general = generalize(request, outline, parameters, family);
        if (general != null) {
          learned =
              new Variant(
                  general, outline.constants(), parameters, columns, new long[REMEMBERED_TEXTS]);
        }
      } else if (nearest != null && nearest.parameters() == 0 && differences == 0) {
        return;
      }
      add(family, learned);
    }
    // Its weight has changed.
    families.put(key, family);
  }

  /// A variant with parameters takes longest to make, and so is the last to go.
  private static void add(Family family, Variant variant) {
    List<Variant> variants = new ArrayList<>(family.variants);
    variants.addFirst(variant);
    if (variants.size() > MOST_VARIANTS) {
      int place = variants.size() - 1;
      while (place > 1 && variants.get(place).parameters() != 0) {
        place--;
      }
      variants.remove(variants.get(place).parameters() == 0 ? place : variants.size() - 1);
    }
    family.variants = List.copyOf(variants);
  }

  private @Nullable SparqlQuery generalize(
      QueryRequest request, Outline outline, long parameters, Family family) {
    List<Variable> all =
        IntStream.range(0, outline.constants().size()).mapToObj(Parameters::variable).toList();
    try {
      SparqlQuery general =
          preparer.prepare(
              request.withText(outline.write(parameters)),
              select(all, parameters),
              select(outline.constants(), parameters));
      Set<Variable> unfit = general.unfitParameters();
      if (!Collections.disjoint(unfit, all)) {
        for (int hole = 0; hole < all.size(); hole++) {
          family.rigid |= unfit.contains(all.get(hole)) ? 1L << hole : 0;
        }
        return null;
      }
      database.plan(
          general.statement(), new QueryControl(PLANNING_LIMIT, QueryControl.defaultMemoryLimit()));
      if (general.predictedNanos() < LONGEST_NANOS) {
        return general;
      }
    } catch (SyntaxException _) {
      // SPARQL allows no variable there, as after LIMIT.
      family.rigid |= Long.bitCount(parameters) == 1 ? parameters : 0;
    } catch (KindredException _) {
      // The text itself has been answered, and others of its shape are planned one by one.
    }
    family.waiting = family.patience;
    family.patience = Math.min(MOST_WAITING, 2 * family.patience + 1);
    return null;
  }

  private static <T> List<T> select(List<T> all, long bits) {
    List<T> some = new ArrayList<>(Long.bitCount(bits));
    for (long rest = bits; rest != 0; rest &= rest - 1) {
      some.add(all.get(Long.numberOfTrailingZeros(rest)));
    }
    return some;
  }
}
