/**
 * Runs Cypher on a database: parses it, translates it to the algebra, and delivers plain Java
 * values.
 */
@NullMarked
package dev.kindred.cypher;

import org.jspecify.annotations.NullMarked;
