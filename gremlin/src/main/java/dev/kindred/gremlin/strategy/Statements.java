package dev.kindred.gremlin.strategy;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.engine.Statement;
import dev.kindred.gremlin.translate.Translation;

/// The statements of the traversals that have run lately, each of which remembers its plan. Safe
/// for many threads.
public final class Statements {
  /// A statement weighs as much as this many of the terms that it lists.
  private static final int TERMS_PER_STATEMENT = 100;

  private record Weighed(Statement statement, int terms) {}

  private final Cache<Translation.Shape, Weighed> known =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(1000L * TERMS_PER_STATEMENT)
          .<Translation.Shape, Weighed>weigher((_, entry) -> TERMS_PER_STATEMENT + entry.terms())
          .build();

  Statement of(Translation translation) {
    return known
        .get(
            translation.shape(),
            _ -> new Weighed(new Statement(translation.query()), translation.listedTerms()))
        .statement();
  }
}
