/** Imports nodes and relationships from CSV files with Neo4j's headers. */
@NullMarked
package dev.kindred.cypher.csv;

import org.jspecify.annotations.NullMarked;
