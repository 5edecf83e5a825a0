package dev.kindred.sparql;

import dev.kindred.engine.Database;
import dev.kindred.engine.View;
import dev.kindred.sparql.inference.InferredView;
import dev.kindred.store.KindredException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// Which triples a query matches besides those that are stored.
public enum Inference {
  /// Only the stored triples.
  NONE,
  /// What follows from subclasses, subproperties, domains and ranges.
  RDFS,
  /// Also what follows from inverse, symmetric and transitive properties, equivalences,
  /// intersections, unions, `someValuesFrom` and `hasValue`, as OWL 2 RL reads them.
  OWL;

  /// The level that a user has named, in any case.
  ///
  /// @param setting what the user set, for the error
  public static Inference named(String name, String setting) {
    for (Inference level : values()) {
      if (level.name().equalsIgnoreCase(name)) {
        return level;
      }
    }
    throw new KindredException(setting + " must be none, rdfs or owl, not \"" + name + "\"");
  }

  /// What a database's queries read at this level, or null for the store itself.
  public @Nullable View view(Database database) {
    return this == NONE ? null : InferredView.of(database, this);
  }

  /// Its name on the command line and over HTTP.
  public String shortName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
