/**
 * Who is in the cluster, where partitions belong, and jobs at their owners, from Apache Ignite; and
 * what Ignite lacks: a memory of the members, their majorities, and mending a split.
 */
@NullMarked
package dev.kindred.rpc.members;

import org.jspecify.annotations.NullMarked;
