package dev.kindred.rpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.KindredException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.NamedParameterSpec;
import java.util.HexFormat;
import java.util.stream.Stream;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.security.auth.x500.X500Principal;

/// Turns the cluster's secret into TLS. Every node derives the same key pair from it, and trusts
/// that one alone at both ends of a connection. So without the secret not one message is read, and
/// there are no certificates to manage.
public final class ClusterKeys {
  /// It changes with the messages, so that nodes which would misread each other cannot connect.
  private static final String SALT = "kindred cluster 2";

  private static final int ROUNDS = 100_000;
  private static final String ED25519 = "300506032b6570";
  private static final int SEQUENCE = 0x30;
  private static final int BIT_STRING = 0x03;

  private ClusterKeys() {}

  public static SSLContext derive(String secret) {
    try {
      byte[] seed =
          SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
              .generateSecret(
                  new PBEKeySpec(secret.toCharArray(), SALT.getBytes(UTF_8), ROUNDS, 256))
              .getEncoded();
      KeyPairGenerator generator = KeyPairGenerator.getInstance("Ed25519");
      // An Ed25519 private key is just the 32 bytes that are drawn for it.
      generator.initialize(
          NamedParameterSpec.ED25519,
          new SecureRandom() {
            private static final long serialVersionUID = 1;

            @Override
            public void nextBytes(byte[] bytes) {
              System.arraycopy(seed, 0, bytes, 0, bytes.length);
            }
          });
      KeyPair pair = generator.generateKeyPair();
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      store.setKeyEntry(
          "cluster", pair.getPrivate(), new char[0], new Certificate[] {selfSigned(pair)});
      KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
      keys.init(store, new char[0]);
      TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLSv1.3");
      context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new KindredException("This Java cannot make the cluster's keys: " + e.getMessage(), e);
    }
  }

  /// The smallest X.509 certificate there is, which the JDK can read and has no API to write.
  private static Certificate selfSigned(KeyPair pair) throws GeneralSecurityException {
    byte[] algorithm = HexFormat.of().parseHex(ED25519);
    byte[] name = new X500Principal("CN=kindred").getEncoded();
    byte[] always =
        der(
            SEQUENCE,
            der(0x17, "700101000000Z".getBytes(UTF_8)),
            der(0x18, "99991231235959Z".getBytes(UTF_8)));
    byte[] content =
        der(
            SEQUENCE,
            der(0x02, new byte[] {1}),
            algorithm,
            name,
            always,
            name,
            pair.getPublic().getEncoded());
    Signature signer = Signature.getInstance("Ed25519");
    signer.initSign(pair.getPrivate());
    signer.update(content);
    return CertificateFactory.getInstance("X.509")
        .generateCertificate(
            new ByteArrayInputStream(
                der(SEQUENCE, content, algorithm, der(BIT_STRING, new byte[1], signer.sign()))));
  }

  /// A value of fewer than 256 bytes.
  private static byte[] der(int tag, byte[]... parts) {
    ByteArrayOutputStream value = new ByteArrayOutputStream();
    int length = Stream.of(parts).mapToInt(part -> part.length).sum();
    value.write(tag);
    if (length > 0x7F) {
      value.write(0x81);
    }
    value.write(length);
    Stream.of(parts).forEach(value::writeBytes);
    return value.toByteArray();
  }
}
