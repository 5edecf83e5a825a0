/**
 * A node of a cluster: the partitions that it holds, how they move, and the graph that they make
 * up.
 */
@NullMarked
package dev.kindred.rpc;

import org.jspecify.annotations.NullMarked;
