/// What the statistics say about a pattern.
///
/// [TypeInference] uses only exact facts, because what it concludes changes answers: the ids that
/// each variable can take, the checks that those imply, and whether the pattern is empty. An
/// [Estimator] says how many rows each step will give, which changes only speed.
@NullMarked
package dev.kindred.typestats;

import org.jspecify.annotations.NullMarked;
