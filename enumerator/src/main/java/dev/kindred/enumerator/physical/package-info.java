/// Physical plans: pipelines of [Step]s, each of which turns a stream of rows into another. A
/// query's pipeline starts from one row that binds nothing, and a nested one from the rows around
/// it.
@NullMarked
package dev.kindred.enumerator.physical;

import org.jspecify.annotations.NullMarked;
