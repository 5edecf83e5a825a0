/// The learned optimizer, after NeuSO: a small neural network that orders a pattern's vertices.
///
/// A *state* is a connected set of a pattern's vertices, held as the bits of a `long`: those that
/// an order has chosen so far. A *step* adds one vertex to a state. The network predicts a state's
/// rows, a step's cost, and a state's *least cost*, that of the cheapest steps that lead to it.
@NullMarked
package dev.kindred.learned;

import org.jspecify.annotations.NullMarked;
