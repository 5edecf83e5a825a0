package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/// A new certificate for 127.0.0.1, and a client's context that trusts it.
record TestKeys(ServerOptions.Tls files, SSLContext trusting) {
  static TestKeys create(Path folder) throws Exception {
    Path file = folder.resolve("keys.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    String flags =
        "-genkeypair -keyalg EC -alias a -dname CN=test -ext san=ip:127.0.0.1 -storepass password";
    List<String> command =
        Stream.concat(Stream.of(keytool, "-keystore", file.toString()), Stream.of(flags.split(" ")))
            .toList();
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    KeyStore keys = KeyStore.getInstance(file.toFile(), "password".toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(keys);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return new TestKeys(
        new ServerOptions.Tls(
            pem(folder, "CERTIFICATE", keys.getCertificate("a").getEncoded()),
            pem(folder, "PRIVATE KEY", keys.getKey("a", "password".toCharArray()).getEncoded())),
        context);
  }

  static ServerOptions options(ServerOptions.Tls files) {
    return new ServerOptions(
        "127.0.0.1",
        0,
        files,
        ServerOptions.Limits.defaults(),
        ServerOptions.Access.DEFAULTS,
        ServerOptions.Logs.NONE);
  }

  private static Path pem(Path folder, String label, byte[] content) throws IOException {
    return Files.writeString(
        folder.resolve(label),
        "-----BEGIN %s-----\n%s\n-----END %s-----\n"
            .formatted(label, Base64.getMimeEncoder().encodeToString(content), label));
  }
}
