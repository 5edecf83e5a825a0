/// The changes since a generation was built, held in memory and laid over it.
///
/// A delta is the *symmetric difference* between the generation and the present state: a quad is in
/// the store if it is in exactly one of the two. So a change is a toggle, undoing one leaves no
/// trace, and a neighbour list is the stored list merged with the delta's, without those in both.
@NullMarked
package dev.kindred.store.delta;

import org.jspecify.annotations.NullMarked;
