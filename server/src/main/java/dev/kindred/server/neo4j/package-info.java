/// What Neo4j's two protocols, Bolt and the Query API, have in common: transactions that stay open
/// between requests, and the codes by which failures are known.
@NullMarked
package dev.kindred.server.neo4j;

import org.jspecify.annotations.NullMarked;
