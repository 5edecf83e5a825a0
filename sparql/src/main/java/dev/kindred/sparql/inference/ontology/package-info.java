/// Reads an ontology from a store's ordinary triples, in whichever graphs they lie.
///
/// Classes are ids, those of blank nodes too, so an anonymous class is a class like any other. A
/// *role* is a property or its inverse, which makes a range the domain of an inverse, and a
/// symmetric property a subproperty of its own inverse.
@NullMarked
package dev.kindred.sparql.inference.ontology;

import org.jspecify.annotations.NullMarked;
