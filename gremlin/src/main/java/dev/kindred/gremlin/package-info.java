/** Runs requests in Gremlin on a database, each as one transaction under limits. */
@NullMarked
package dev.kindred.gremlin;

import org.jspecify.annotations.NullMarked;
