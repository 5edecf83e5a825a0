/** Takes a query apart into a pattern that can be planned, and text that stays as it is. */
@NullMarked
package dev.kindred.neo4j.query;

import org.jspecify.annotations.NullMarked;
