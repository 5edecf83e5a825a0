/** The full-text index: what is chosen for it, its files, and searches on a snapshot. */
@NullMarked
package dev.kindred.text;

import org.jspecify.annotations.NullMarked;
