/// Compiles a physical plan once, and wires up its operators for each run and thread.
@NullMarked
package dev.kindred.engine.program;

import org.jspecify.annotations.NullMarked;
