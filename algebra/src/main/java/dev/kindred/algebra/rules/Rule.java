package dev.kindred.algebra.rules;

import dev.kindred.algebra.Plan;
import java.util.Optional;

/// A rewrite of one operator. Explanations name it by its class.
interface Rule {
  /// A plan with the same rows, or nothing if the rule does not apply here.
  Optional<Plan> apply(Plan plan);
}
