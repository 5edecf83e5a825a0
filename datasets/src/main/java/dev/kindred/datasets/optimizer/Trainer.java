package dev.kindred.datasets.optimizer;

import dev.kindred.sparql.Sparql;
import java.time.Duration;
import java.util.SequencedMap;
import java.util.function.Consumer;

/// Trains and evaluates the learned optimizer. It is a service, which the optional module `trainer`
/// provides.
public interface Trainer {
  /// What to do. Queries are given by name.
  ///
  /// @param time how long to train for, the report included, or zero to keep the store's model
  /// @param queries those to train on, or none to draw patterns from the data
  /// @param ablations whether to train, for the evaluation alone, the models that lack a part
  /// @param evaluated the queries to evaluate on afterwards, which training never sees
  /// @param drawn how many drawn patterns to evaluate on too
  /// @param timeout the longest that a query of the evaluation may take
  record Request(
      Duration time,
      SequencedMap<String, String> queries,
      long seed,
      boolean ablations,
      SequencedMap<String, String> evaluated,
      int drawn,
      Duration timeout) {}

  /// Saves a model with the store. `progress` takes lines, and `reports` takes tables.
  void run(Sparql sparql, Request request, Consumer<String> progress, Consumer<String> reports);
}
