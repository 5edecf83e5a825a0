package dev.kindred.server.forward;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.kindred.rpc.WriterAddress;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.security.GeneralSecurityException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;

/// A blocking connection to the writer. One thread at a time uses it, and any may close it.
public final class Link implements AutoCloseable {
  /// How long the writer gets to accept a connection, and for each step of greeting it.
  private static final int OPENING_MILLIS = 3000;

  public final DataInputStream input;
  public final DataOutputStream output;

  final WriterAddress writer;
  final String protocol;

  /// When it was last put aside.
  long idleSince;

  private final SocketChannel channel;

  /// What a protocol says on a new connection.
  public interface Greeting {
    void greet(Link link) throws IOException;
  }

  private Link(WriterAddress writer, String protocol, SocketChannel channel, Socket socket)
      throws IOException {
    this.writer = writer;
    this.protocol = protocol;
    this.channel = channel;
    this.input = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    this.output = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
  }

  static Link open(WriterAddress writer, String protocol, Greeting greeting) throws IOException {
    URI url = URI.create(writer.url());
    boolean secure = url.getScheme().equals("https");
    int port = url.getPort() >= 0 ? url.getPort() : secure ? 443 : 80;
    SocketChannel channel = SocketChannel.open();
    try {
      Socket socket = channel.socket();
      socket.setTcpNoDelay(true);
      socket.setKeepAlive(true);
      socket.setSoTimeout(OPENING_MILLIS);
      socket.connect(new InetSocketAddress(url.getHost(), port), OPENING_MILLIS);
      Link link =
          new Link(
              writer,
              protocol,
              channel,
              secure ? secured(socket, writer.certificate(), url.getHost(), port) : socket);
      greeting.greet(link);
      socket.setSoTimeout(0);
      return link;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private static Socket secured(Socket plain, String certificate, String host, int port)
      throws IOException {
    try {
      Certificate expected =
          CertificateFactory.getInstance("X.509")
              .generateCertificate(new ByteArrayInputStream(certificate.getBytes(US_ASCII)));
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, new TrustManager[] {new Pinned(expected)}, null);
      SSLSocket socket =
          (SSLSocket) context.getSocketFactory().createSocket(plain, host, port, true);
      socket.startHandshake();
      return socket;
    } catch (GeneralSecurityException e) {
      throw new IOException("its certificate cannot be read", e);
    }
  }

  /// Whether the writer has neither closed it nor said anything unasked. A request that went into a
  /// closed connection would have an unknown outcome for no reason.
  boolean isQuiet() {
    try {
      channel.configureBlocking(false);
      int count = channel.read(ByteBuffer.allocate(1));
      channel.configureBlocking(true);
      return count == 0;
    } catch (IOException _) {
      return false;
    }
  }

  /// Never blocks, since it passes TLS by. The writer rolls back what was left open on it.
  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException _) {
      // The descriptor is given back all the same.
    }
  }

  /// Trusts the one certificate that the writer has announced inside the cluster's own TLS.
  private record Pinned(Certificate expected) implements X509TrustManager {
    @Override
    public void checkServerTrusted(X509Certificate[] chain, String kind)
        throws CertificateException {
      if (!chain[0].equals(expected)) {
        throw new CertificateException("its certificate is not the one that it has announced");
      }
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String kind)
        throws CertificateException {
      throw new CertificateException("A link takes no clients");
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }
}
