/// Values, results and plans as text: in Cypher's own notation, and in the plain and the typed JSON
/// of Neo4j's Query API.
@NullMarked
package dev.kindred.cypher.text;

import org.jspecify.annotations.NullMarked;
