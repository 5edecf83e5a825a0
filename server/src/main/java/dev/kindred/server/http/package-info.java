/// HTTP on Netty: one [Exchange] at a time on each connection, with replies that stream under
/// back-pressure. It knows nothing of SPARQL.
@NullMarked
package dev.kindred.server.http;

import org.jspecify.annotations.NullMarked;
