/// Reads RDF files into a [dev.kindred.store.QuadSink]. Jena parses, but for the ordinary lines of
/// N-Triples and N-Quads, which are read as bytes on all cores.
@NullMarked
package dev.kindred.sparql.input;

import org.jspecify.annotations.NullMarked;
