/**
 * What a property graph has as a whole: its labels, types and keys, and how they go together. The
 * answers are exact. They come from the kinds' counts where those are, and from the edges
 * elsewhere.
 */
@NullMarked
package dev.kindred.propertygraph.census;

import org.jspecify.annotations.NullMarked;
