/// Queries that a new server sends itself, so that users meet compiled code and warm memory.
@NullMarked
package dev.kindred.server.rehearsal;

import org.jspecify.annotations.NullMarked;
