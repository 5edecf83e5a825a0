/** Reads Gremlin's text and bytecode, and refuses what is not safe or not supported. */
@NullMarked
package dev.kindred.gremlin.request;

import org.jspecify.annotations.NullMarked;
