/**
 * The counts that plans for Neo4j are made from: reading them there, and keeping them in a file.
 */
@NullMarked
package dev.kindred.neo4j.statistics;

import org.jspecify.annotations.NullMarked;
