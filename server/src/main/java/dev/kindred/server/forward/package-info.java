/// Takes the writes that a cluster's node is sent to the cluster's writer, in the protocol in which
/// they came and with the cluster's secret as the token. One machine loads none of it.
///
/// Two rules hold in every protocol. Nothing is sent twice, so a write whose reply is lost has an
/// unknown outcome. And no result reaches a client before its node has caught up with the state
/// that gave it, so that the client's next read is not of an older one.
@NullMarked
package dev.kindred.server.forward;

import org.jspecify.annotations.NullMarked;
