/// What all operators share: batches of id columns, the sinks that they are pushed to, and the
/// state of one run and one thread.
@NullMarked
package dev.kindred.engine.batch;

import org.jspecify.annotations.NullMarked;
