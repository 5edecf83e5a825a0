/** Talks to Neo4j through its driver. */
@NullMarked
package dev.kindred.neo4j.bolt;

import org.jspecify.annotations.NullMarked;
