/// The search for the fastest way to match one pattern: depth-first, cheapest move first, and only
/// for as long as searching pays.
@NullMarked
package dev.kindred.enumerator.search;

import org.jspecify.annotations.NullMarked;
