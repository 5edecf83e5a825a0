/** Bytes and tables, which the writers of every language's results fill. */
@NullMarked
package dev.kindred.formats.output;

import org.jspecify.annotations.NullMarked;
