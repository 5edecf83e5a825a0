/** Writes the results of traversals as tables and as JSON. */
@NullMarked
package dev.kindred.gremlin.text;

import org.jspecify.annotations.NullMarked;
