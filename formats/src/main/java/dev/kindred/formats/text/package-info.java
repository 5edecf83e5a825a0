/** Text files as people save them: compressed or not, in UTF-8 or with a byte-order mark. */
@NullMarked
package dev.kindred.formats.text;

import org.jspecify.annotations.NullMarked;
