/**
 * What crosses the network: our own encoding, the calls over Netty, and the TLS that guards both.
 */
@NullMarked
package dev.kindred.rpc.wire;

import org.jspecify.annotations.NullMarked;
