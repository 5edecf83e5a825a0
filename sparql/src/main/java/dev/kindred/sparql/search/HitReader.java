package dev.kindred.sparql.search;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.TableFunction;
import dev.kindred.functions.value.Canonical;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/// Gives one thread the hits that agree with each row. It keeps its search for as long as the rows
/// ask for the same.
final class HitReader implements TableFunction.OnIds {
  /// What jena-text calls the default graph in a hit.
  private static final Term DEFAULT_GRAPH = new Term.Iri("urn:x-arq:DefaultGraphNode");

  private final TextAccess access;
  private final Graph graph;
  private final LongFunction<@Nullable Term> terms;
  private final Evaluation evaluation;
  private final int requestSize;

  /// The argument that holds the subject, or else the literal, or -1 if neither is given.
  private final int key;

  private long[] requested = new long[0];
  private @Nullable Search search;

  /// The search's hits by the value of the [#key], once they have been listed.
  private @Nullable Map<Long, List<Hit>> listed;

  /// The most hits that were held, which the query has been charged for.
  private long charged;

  HitReader(
      TextAccess access, Graph graph, LongFunction<@Nullable Term> terms, Evaluation evaluation) {
    this.access = access;
    this.graph = graph;
    this.terms = terms;
    this.evaluation = evaluation;
    this.requestSize = access.query().requestSize();
    int subject = access.given().indexOf(Field.SUBJECT);
    int place = subject >= 0 ? subject : access.given().indexOf(Field.LITERAL);
    this.key = place < 0 ? -1 : requestSize + place;
  }

  @Override
  public void apply(long[] arguments, TableFunction.Table rows) {
    evaluation.checkCancelled();
    if (!Arrays.equals(arguments, 0, requestSize, requested, 0, requested.length)) {
      requested = Arrays.copyOf(arguments, requestSize);
      search = searchFor(requested);
      listed = null;
      if (search != null && key < 0) {
        // Most searches start a plan and are called once, so their hits need not be kept.
        search.list(hit -> !agrees(hit, arguments) || emit(hit, rows));
        return;
      }
    }
    if (search == null) {
      return;
    }
    // Whether a hit is among the best depends on all the others, so a limit needs the list.
    List<Hit> hits =
        access.tests() && !search.isLimited()
            ? search.hitsOf(arguments[key])
            : list(search).getOrDefault(key < 0 ? 0 : arguments[key], List.of());
    for (Hit hit : hits) {
      if (agrees(hit, arguments) && !emit(hit, rows)) {
        return;
      }
    }
  }

  /// A row that leaves a part of the request unbound has no search, and so no hits.
  private @Nullable Search searchFor(long[] ids) {
    List<Term> members = new ArrayList<>();
    for (long id : ids) {
      Term member = terms.apply(id);
      if (member == null) {
        return null;
      }
      members.add(member);
    }
    return new Search(access.query(), Request.of(members), graph, evaluation);
  }

  private Map<Long, List<Hit>> list(Search current) {
    if (listed == null) {
      Map<Long, List<Hit>> groups = new HashMap<>();
      long[] count = {0};
      current.list(
          hit -> {
            if (++count[0] > charged) {
              charged += 256;
              evaluation.charge(256L * (key < 0 ? Hit.BYTES : 3 * Hit.BYTES));
            }
            long value = key < 0 ? 0 : hit.id(access.given().get(key - requestSize));
            groups.computeIfAbsent(value, _ -> new ArrayList<>(1)).add(hit);
            return true;
          });
      listed = groups;
    }
    return listed;
  }

  private boolean agrees(Hit hit, long[] arguments) {
    for (int place = 0; place < access.given().size(); place++) {
      Field field = access.given().get(place);
      long wanted = arguments[requestSize + place];
      Term computed = computed(hit, field);
      if (computed == null ? hit.id(field) != wanted : !computed.equals(terms.apply(wanted))) {
        return false;
      }
    }
    return true;
  }

  private boolean emit(Hit hit, TableFunction.Table rows) {
    for (int column = 0; column < access.free().size(); column++) {
      if (rows.isRead(column)) {
        Field field = access.free().get(column);
        Term computed = computed(hit, field);
        if (computed == null) {
          rows.setStored(column, hit.id(field));
        } else {
          rows.set(column, computed);
        }
      }
    }
    return rows.emit();
  }

  /// A field's term, or null if it is a stored one.
  private static @Nullable Term computed(Hit hit, Field field) {
    if (field == Field.SCORE) {
      return Term.Literal.typed(Canonical.ofFloat(hit.score()), Vocabulary.XSD_FLOAT);
    }
    return field == Field.GRAPH && hit.graph() == Dictionary.NONE ? DEFAULT_GRAPH : null;
  }
}
