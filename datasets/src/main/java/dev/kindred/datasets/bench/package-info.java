/**
 * Runs a workload against SPARQL endpoints in turn, compares their answers, and reports their
 * times.
 */
@NullMarked
package dev.kindred.datasets.bench;

import org.jspecify.annotations.NullMarked;
