package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A script's view of the page's routes. */
public final class Api {
  /** The password of the users of {@link #putUsers}. */
  public static final String PASSWORD = "long enough";

  /** That password's hash with one round, so that a login takes no time. */
  private static final String HASH =
      "pbkdf2-sha256$1$AAAAAAAAAAAAAAAAAAAAAA$pXTZOVGXMSpN89gDhhFdmYApArF5v/ufkzCnUy0np7E";

  /** A response, whose body is JSON unless it is a file. */
  public record Answer(int status, byte[] bytes) {
    public String text() {
      return new String(bytes, StandardCharsets.UTF_8);
    }

    /** Returns the text at a path of keys and indexes, such as {@code rows.0.value}. */
    public String at(String path) {
      JsonElement found = JsonParser.parseString(text());
      for (String step : path.split("\\.", -1)) {
        found =
            found.isJsonArray()
                ? found.getAsJsonArray().get(Integer.parseInt(step))
                : found.getAsJsonObject().get(step);
        assertThat(found).as("%s in %s", path, text()).isNotNull();
      }
      return found.isJsonPrimitive() ? found.getAsString() : found.toString();
    }

    public Answer ok() {
      assertThat(status).as(this::text).isEqualTo(200);
      return this;
    }
  }

  private final HttpClient http;
  private final String base;
  private final List<String> headers;

  public Api(int port) {
    this(
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build(),
        "http://127.0.0.1:" + port,
        List.of("User-Agent", "test"));
  }

  private Api(HttpClient http, String base, List<String> headers) {
    this.http = http;
    this.base = base;
    this.headers = headers;
  }

  /** Returns a client that speaks HTTPS, and trusts only the certificate in this file. */
  static Api overTls(int port, Path certificate) throws IOException, GeneralSecurityException {
    KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
    trusted.load(null, null);
    try (InputStream in = Files.newInputStream(certificate)) {
      trusted.setCertificateEntry(
          "page", CertificateFactory.getInstance("X.509").generateCertificate(in));
    }
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, trust.getTrustManagers(), null);
    return new Api(
        HttpClient.newBuilder().sslContext(tls).build(),
        "https://127.0.0.1:" + port,
        List.of("User-Agent", "test"));
  }

  /**
   * Gives a data folder the users viewer, operator and engineer, each with the role of its name.
   */
  public static void putUsers(Path data) throws IOException {
    Files.writeString(
        Files.createDirectories(data).resolve("users"),
        Stream.of("viewer", "operator", "engineer")
            .map(role -> role + " " + role + " " + HASH + "\n")
            .collect(Collectors.joining("", "flnet-gateway users 1\n", "")));
  }

  /** Returns a client that is logged in. */
  public Api as(String user) {
    return with("Authorization", "Bearer " + logIn(user, PASSWORD).ok().at("token"));
  }

  Answer logIn(String user, String password) {
    return post("/api/login", "{user: '%s', password: '%s'}", user, password);
  }

  Api with(String header, String value) {
    return new Api(http, base, Stream.concat(headers.stream(), Stream.of(header, value)).toList());
  }

  public Answer get(String target) {
    return send("GET", target, new byte[0]);
  }

  /**
   * Posts JSON, which may be written with single quotes or none, and has these values filled in.
   */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  public Answer post(String target, String json, Object... values) {
    return send(
        "POST",
        target,
        JsonParser.parseString(json.formatted(values)).toString().getBytes(StandardCharsets.UTF_8));
  }

  public Answer send(String method, String target, byte[] body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(base + target))
            .timeout(Launched.PATIENCE)
            .headers(headers.toArray(String[]::new))
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
            .build();
    HttpResponse<byte[]> response =
        http.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray()).join();
    return new Answer(response.statusCode(), response.body());
  }
}
