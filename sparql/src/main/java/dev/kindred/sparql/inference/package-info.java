/// Shows a store with all that follows from its ontology, as a graph whose lists are worked out
/// when they are read. Queries are planned and run on that graph as on any other.
///
/// Everything here is an operation on sets of ids, kept as ranges. Ids are ordered by kind, so a
/// class of millions is mostly a few ranges. A `Relation` leads from one set to another, and a
/// `Solver` finds a class's members by the relations that its axioms name.
@NullMarked
package dev.kindred.sparql.inference;

import org.jspecify.annotations.NullMarked;
