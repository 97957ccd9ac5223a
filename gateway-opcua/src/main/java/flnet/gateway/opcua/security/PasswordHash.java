package flnet.gateway.opcua.security;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** A salted, slow hash of a password: {@code pbkdf2-sha256$ITERATIONS$SALT$HASH}, in Base64. */
record PasswordHash(String text) {
  private static final int ITERATIONS = 600_000;
  private static final Pattern FORM =
      Pattern.compile(
          "pbkdf2-sha256\\$([1-9]\\d{0,6})\\$([A-Za-z0-9+/]{22})\\$([A-Za-z0-9+/]{43})");
  private static final SecureRandom RANDOM = new SecureRandom();

  /**
   * The hash for an unknown user. It matches no password, and takes as long as a real hash, so the
   * time of a refusal does not show which users exist.
   */
  static final PasswordHash NONE = encode(new byte[16], new byte[32]);

  PasswordHash {
    parts(text);
  }

  static PasswordHash of(String password) {
    byte[] salt = new byte[16];
    RANDOM.nextBytes(salt);
    return encode(salt, derive(password, salt, ITERATIONS));
  }

  boolean matches(String password) {
    Matcher parts = parts(text);
    Base64.Decoder base64 = Base64.getDecoder();
    byte[] derived =
        derive(password, base64.decode(parts.group(2)), Integer.parseInt(parts.group(1)));
    return MessageDigest.isEqual(derived, base64.decode(parts.group(3)));
  }

  private static Matcher parts(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException("not a password hash");
    }
    return parts;
  }

  private static PasswordHash encode(byte[] salt, byte[] hash) {
    Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
    return new PasswordHash(
        "pbkdf2-sha256$"
            + ITERATIONS
            + "$"
            + base64.encodeToString(salt)
            + "$"
            + base64.encodeToString(hash));
  }

  private static byte[] derive(String password, byte[] salt, int iterations) {
    try {
      return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
          .generateSecret(new PBEKeySpec(password.toCharArray(), salt, iterations, 256))
          .getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java has no PBKDF2", e);
    }
  }
}
