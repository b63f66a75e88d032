package dev.framewire.server.access;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.security.GeneralSecurityException;
import java.security.KeyException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a PEM private key. Java knows only PKCS #8, but cert-manager and older OpenSSL write PKCS
 * #1 for RSA and SEC 1 for EC.
 */
final class PrivateKeys {
  private static final Pattern PEM =
      Pattern.compile("-----BEGIN (RSA |EC |)PRIVATE KEY-----([A-Za-z0-9+/=\\s]+)-----END");

  private static final int SEQUENCE = 0x30;
  private static final int OCTET_STRING = 0x04;
  private static final byte[] VERSION_ZERO = {2, 1, 0};

  private PrivateKeys() {}

  /** The key, which must belong to the certificate's public key. */
  static PrivateKey read(byte[] pem, PublicKey owner) throws GeneralSecurityException {
    Matcher block = PEM.matcher(new String(pem, US_ASCII));
    if (!block.find()) {
      throw new KeyException("there is no PEM private key without a password");
    }
    byte[] der = Base64.getMimeDecoder().decode(block.group(2));
    if (!block.group(1).isEmpty()) {
      // RFC 5208: a version, the algorithm as the public key states it, and the bare key.
      der =
          tagged(
              SEQUENCE, VERSION_ZERO, firstElement(owner.getEncoded()), tagged(OCTET_STRING, der));
    }
    PrivateKey key =
        KeyFactory.getInstance(owner.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(der));
    checkPair(key, owner);
    return key;
  }

  /** A renewal replaces two files, and they may be read between the two. */
  private static void checkPair(PrivateKey key, PublicKey owner) throws GeneralSecurityException {
    var signature =
        Signature.getInstance(
            switch (key.getAlgorithm()) {
              case "RSA" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              default -> key.getAlgorithm();
            });
    signature.initSign(key);
    byte[] signed = signature.sign();
    signature.initVerify(owner);
    if (!signature.verify(signed)) {
      throw new KeyException("the key does not belong to the certificate");
    }
  }

  /** The first element of a DER sequence. It is shorter than 128 bytes. */
  private static byte[] firstElement(byte[] sequence) {
    int start = sequence[1] < 0 ? 2 + (sequence[1] & 0x7F) : 2;
    return Arrays.copyOfRange(sequence, start, start + 2 + sequence[start + 1]);
  }

  private static byte[] tagged(int tag, byte[]... parts) {
    int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
    var der = new ByteArrayOutputStream();
    der.write(tag);
    if (length > 0xFF) {
      der.write(0x82);
      der.write(length >> 8);
    } else if (length > 0x7F) {
      der.write(0x81);
    }
    der.write(length);
    Arrays.stream(parts).forEach(der::writeBytes);
    return der.toByteArray();
  }
}
