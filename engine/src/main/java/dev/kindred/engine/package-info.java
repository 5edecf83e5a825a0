/// Runs queries. A [Database] rewrites and plans a [Statement], and pushes its rows, as batches of
/// ids, to a consumer.
@NullMarked
package dev.kindred.engine;

import org.jspecify.annotations.NullMarked;
