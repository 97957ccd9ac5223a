package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import flnet.gateway.loopback.Ports;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Headless Chromium, through the chromedriver on the PATH. It resolves no host name. */
final class Browser implements AutoCloseable {
  private static final String ELEMENT_ID = "element-6066-11e4-a52e-4f735466cecf";

  private final HttpClient http = HttpClient.newHttpClient();
  private final Launched driver;
  private String base;

  Browser() {
    int port = Ports.claim();
    base = "http://127.0.0.1:" + port + "/session";
    driver = Launcher.of("chromedriver").start("--port=" + port);
    try {
      driver.awaitLine("started successfully");
      Object wanted =
          Map.of(
              "goog:chromeOptions",
              Map.of("args", flags()),
              "goog:loggingPrefs",
              Map.of("browser", "WARNING"));
      JsonElement session = post("", Map.of("capabilities", Map.of("alwaysMatch", wanted)));
      base += "/" + session.getAsJsonObject().get("sessionId").getAsString();
    } catch (RuntimeException | AssertionError e) {
      driver.close();
      throw e;
    }
  }

  void open(String url) {
    post("/url", Map.of("url", url));
  }

  void click(String selector) {
    post(element(selector) + "/click", Map.of());
  }

  /** Replaces what an input holds, key by key. */
  void type(String selector, String keys) {
    post(element(selector) + "/clear", Map.of());
    post(element(selector) + "/value", Map.of("text", keys));
  }

  /** The text of each visible element that matches; a table row has tabs between its cells. */
  List<String> texts(String selector) {
    String script =
        "return [...document.querySelectorAll(arguments[0])]"
            + ".filter(e => e.checkVisibility()).map(e => e.innerText ?? e.textContent)";
    return post("/execute/sync", Map.of("script", script, "args", List.of(selector)))
        .getAsJsonArray()
        .asList()
        .stream()
        .map(JsonElement::getAsString)
        .toList();
  }

  /** Waits for a visible element that matches and has all these texts. */
  void awaitText(String selector, String... parts) {
    await()
        .atMost(Launched.PATIENCE)
        .pollInterval(Duration.ofMillis(250))
        .untilAsserted(
            () ->
                assertThat(texts(selector))
                    .as("%s with %s", selector, List.of(parts))
                    .anyMatch(text -> Stream.of(parts).allMatch(text::contains)));
  }

  /** Script errors, failed requests and breaches of the page's policy since the last call. */
  List<JsonElement> complaints() {
    return post("/se/log", Map.of("type", "browser")).getAsJsonArray().asList();
  }

  /** Leaves a picture of the window in target/screenshots. */
  void screenshot(String name) throws IOException {
    byte[] png = Base64.getDecoder().decode(send(request("/screenshot")).getAsString());
    Files.write(Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"), png);
  }

  @Override
  public void close() {
    try (driver) {
      send(request("").DELETE());
    }
  }

  private static List<String> flags() {
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1360,2250"));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox"); // Chromium does not start as root with its sandbox.
    }
    return flags;
  }

  private String element(String selector) {
    JsonElement found = post("/element", Map.of("using", "css selector", "value", selector));
    return "/element/" + found.getAsJsonObject().get(ELEMENT_ID).getAsString();
  }

  private JsonElement post(String path, Object body) {
    return send(request(path).POST(HttpRequest.BodyPublishers.ofString(new Gson().toJson(body))));
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(base + path)).timeout(Launched.PATIENCE);
  }

  private JsonElement send(HttpRequest.Builder request) {
    HttpResponse<String> response =
        http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return JsonParser.parseString(response.body()).getAsJsonObject().get("value");
  }
}
