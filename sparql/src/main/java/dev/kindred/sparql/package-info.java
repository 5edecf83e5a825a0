/// SPARQL on a [dev.kindred.engine.Database]. [Sparql] prepares queries, and a [SparqlQuery] runs
/// one and writes its results.
@NullMarked
package dev.kindred.sparql;

import org.jspecify.annotations.NullMarked;
