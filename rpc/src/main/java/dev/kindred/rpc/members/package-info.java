/**
 * Who is in the cluster, where partitions belong, and jobs at their owners: all from Apache Ignite.
 */
@NullMarked
package dev.kindred.rpc.members;

import org.jspecify.annotations.NullMarked;
