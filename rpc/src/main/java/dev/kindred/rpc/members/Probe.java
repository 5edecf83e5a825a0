package dev.kindred.rpc.members;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.security.cert.CertificateException;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;

/// Finds out whether a node of this cluster listens at a discovery port, without joining it.
record Probe(SSLContext keys) {
  private static final int PATIENCE_MILLIS = 1500;

  /// What is at an address.
  enum Finding {
    /// A node that has the secret.
    NODE,
    /// Something that lacks it.
    STRANGER,
    NOTHING,
    /// A host that is cut off, or a process that hangs.
    SILENCE
  }

  /// Tries some `HOST:PORT` addresses all at once.
  Map<String, Finding> all(Collection<String> addresses) {
    Map<String, Finding> found = new ConcurrentSkipListMap<>();
    try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
      addresses.forEach(address -> threads.execute(() -> found.put(address, one(address))));
    }
    return found;
  }

  private Finding one(String address) {
    try (Socket plain = new Socket()) {
      InetSocketAddress target = resolve(address);
      plain.connect(target, PATIENCE_MILLIS);
      plain.setSoTimeout(PATIENCE_MILLIS);
      ((SSLSocket)
              keys.getSocketFactory()
                  .createSocket(plain, target.getHostString(), target.getPort(), false))
          .startHandshake();
      return Finding.NODE;
    } catch (SocketTimeoutException _) {
      return Finding.SILENCE;
    } catch (IOException e) {
      return e.getCause() instanceof CertificateException ? Finding.STRANGER : Finding.NOTHING;
    }
  }

  static InetSocketAddress resolve(String address) {
    int colon = address.lastIndexOf(':');
    return new InetSocketAddress(
        address.substring(0, colon),
        Math.min(Integer.parseInt(address.substring(colon + 1)), 0xFFFF));
  }
}
