/** Imports nodes and relationships from CSV files with Neo4j's headers. */
@NullMarked
package dev.kindred.propertygraph.csv;

import org.jspecify.annotations.NullMarked;
