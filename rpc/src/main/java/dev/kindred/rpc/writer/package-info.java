/**
 * The writer's side: it takes charge, sends each commit to every node, and waits for a majority.
 */
@NullMarked
package dev.kindred.rpc.writer;

import org.jspecify.annotations.NullMarked;
