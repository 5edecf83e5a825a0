/// Trains the learned optimizer: draws patterns, times the matcher on them, fits the network on
/// DJL, and compares the result with the statistics.
@NullMarked
package dev.kindred.trainer;

import org.jspecify.annotations.NullMarked;
