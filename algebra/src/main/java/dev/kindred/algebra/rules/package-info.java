/// Rewrites that keep a plan's answer and need no statistics. [Rewriter] applies them.
@NullMarked
package dev.kindred.algebra.rules;

import org.jspecify.annotations.NullMarked;
