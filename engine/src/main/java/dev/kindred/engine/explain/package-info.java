/// Shows a plan and how it was chosen, as a tree for people and as JSON for programs.
@NullMarked
package dev.kindred.engine.explain;

import org.jspecify.annotations.NullMarked;
