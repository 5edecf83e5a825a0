/// The write-ahead log, and the byte form of quads in it.
@NullMarked
package dev.kindred.store.log;

import org.jspecify.annotations.NullMarked;
