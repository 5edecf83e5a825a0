/**
 * A node's copy of the writer's commits: their form, the log that keeps them, whose are taken, and
 * how the node knows that it lacks none.
 */
@NullMarked
package dev.kindred.rpc.replica;

import org.jspecify.annotations.NullMarked;
