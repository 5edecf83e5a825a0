/** Neo4j's operators and their prices, and the Cypher that forces a plan of them. */
@NullMarked
package dev.kindred.neo4j.plan;

import org.jspecify.annotations.NullMarked;
