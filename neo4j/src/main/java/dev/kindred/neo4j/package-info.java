/** Neo4j as a back end: rewrites Cypher so that Neo4j runs our plan, and compares the two. */
@NullMarked
package dev.kindred.neo4j;

import org.jspecify.annotations.NullMarked;
