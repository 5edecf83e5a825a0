/// What Bolt and Gremlin share. Each keeps a connection open for many requests, where HTTP has an
/// exchange for each, and so needs its own way to the server's rights, workers and limits.
@NullMarked
package dev.kindred.server.socket;

import org.jspecify.annotations.NullMarked;
