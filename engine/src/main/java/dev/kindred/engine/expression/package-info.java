/// Evaluates expressions a column at a time: on ids where it can, and otherwise through the front
/// end's functions, once for each distinct argument.
@NullMarked
package dev.kindred.engine.expression;

import org.jspecify.annotations.NullMarked;
