/// Runs the statements that are no single plan: those that change the graph, or read a file.
///
/// Such a statement is compiled once into a [Program] of *steps*, which pass on rows of values. A
/// step that writes waits for all of its rows, and is done with all of them before it passes any
/// on. Simple reads between the writes are steps of their own, and the others go to the engine.
@NullMarked
package dev.kindred.cypher.update;

import org.jspecify.annotations.NullMarked;
