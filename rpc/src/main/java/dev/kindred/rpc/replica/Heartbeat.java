package dev.kindred.rpc.replica;

import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;

/// A writer's word that it is alive, or a publisher's claim to a term.
///
/// @param run a random number that tells this process from any other
/// @param url where it takes writes, or nothing if it does not yet
/// @param certificate the one that it serves TLS with, or nothing
/// @param stays false if it is about to end, and need not be waited for
public record Heartbeat(long term, long run, String url, String certificate, boolean stays) {
  /// Why nobody else can change the cluster while this writer is heard.
  public String precedence() {
    return "The cluster has a writer" + (url.isEmpty() ? "" : " at " + url) + ". Stop that first";
  }

  public void write(Encoder out) {
    out.number(term).number(run).text(url).text(certificate).flag(stays);
  }

  public static Heartbeat read(Decoder in) {
    return new Heartbeat(in.number(), in.number(), in.text(), in.text(), in.flag());
  }
}
