package dev.kindred.cypher.path;

import dev.kindred.algebra.TableFunction;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Gives paths to the engine, making only the values that something reads.
final class PathRows {
  private final Terrain terrain;
  private final List<PathColumn> columns;

  /// The places of the columns that are read.
  private final int[] read;

  private final boolean readsSteps;
  private final boolean readsLength;

  /// @param segments the number of the query's segments
  PathRows(Terrain terrain, List<PathColumn> columns, int segments) {
    this.terrain = terrain;
    this.columns = columns;
    this.read =
        IntStream.range(0, columns.size()).filter(terrain.effort().rows()::isRead).toArray();
    boolean steps = false;
    boolean length = false;
    for (int place : read) {
      PathColumn column = columns.get(place);
      length |= column.content() == PathColumn.Content.LENGTH;
      steps |=
          switch (column.content()) {
            case START, LENGTH -> false;
            case END -> column.segment() < segments - 1;
            case RELATIONSHIPS, GROUP, SINGLE -> true;
          };
    }
    this.readsSteps = steps;
    this.readsLength = length;
  }

  /// Whether anything reads what lies between a path's ends.
  boolean readsSteps() {
    return readsSteps;
  }

  boolean readsOnlyEnds() {
    return !readsSteps && !readsLength;
  }

  /// Gives the terrain's trail, and returns whether more are wanted.
  boolean emitTrail() {
    Trail trail = terrain.trail();
    if (!readsSteps) {
      emitLength(trail.node(0), trail.node(trail.length()), trail.length());
      return !terrain.effort().isStopped();
    }
    // Making a value may flush the table, which must not happen within a row.
    @Nullable Term[] terms = new Term[read.length];
    for (int index = 0; index < read.length; index++) {
      PathColumn column = columns.get(read[index]);
      boolean isNode =
          column.content() == PathColumn.Content.START
              || column.content() == PathColumn.Content.END;
      terms[index] = isNode ? null : ValueTerms.toTerm(terrain.conditions().value(column));
    }
    TableFunction.Table rows = terrain.effort().rows();
    for (int index = 0; index < read.length; index++) {
      if (terms[index] == null) {
        rows.setStored(read[index], terrain.conditions().node(columns.get(read[index])));
      } else {
        rows.set(read[index], terms[index]);
      }
    }
    terrain.effort().emit();
    return !terrain.effort().isStopped();
  }

  /// Gives a path whose steps nothing reads.
  void emitLength(long left, long right, int length) {
    TableFunction.Table rows = terrain.effort().rows();
    for (int place : read) {
      switch (columns.get(place).content()) {
        case START -> rows.setStored(place, left);
        case END -> rows.setStored(place, right);
        default -> rows.set(place, Term.Literal.integer(length));
      }
    }
    terrain.effort().emit();
  }
}
