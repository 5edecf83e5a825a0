/// The HTTP endpoint. [Server] ties the routes to a transport, which is in
/// `dev.kindred.server.http`.
@NullMarked
package dev.kindred.server;

import org.jspecify.annotations.NullMarked;
