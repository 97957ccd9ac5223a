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

  static final String TAB = "\uE004";
  static final String ENTER = "\uE007";
  static final String ESCAPE = "\uE00C";

  private static final String SHIFT = "\uE008";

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
              "acceptInsecureCerts",
              true,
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

  /** Waits for a visible element that matches and has this text, and clicks it. */
  void click(String selector, String text) {
    awaitText(selector, text);
    String script =
        "return [...document.querySelectorAll(arguments[0])].find(e => e.checkVisibility() && e.innerText.includes(arguments[1]))";
    post(
        "/element/"
            + run(script, selector, text).getAsJsonObject().get(ELEMENT_ID).getAsString()
            + "/click",
        Map.of());
  }

  /** Presses keys, wherever the focus is. */
  void press(String keys) {
    strike(
        keys.chars()
            .mapToObj(Character::toString)
            .flatMap(each -> Stream.of(key("keyDown", each), key("keyUp", each)))
            .toList());
  }

  /** Presses Tab until the focus is on an element that matches and has this text. */
  void tabTo(String selector, String text) {
    awaitText(selector, text);
    for (int presses = 0;
        texts(":is(" + selector + "):focus").stream().noneMatch(each -> each.contains(text));
        presses++) {
      assertThat(presses).as("Tab reaches %s", selector).isLessThan(120);
      // Past its last element the focus would leave the page, so an earlier one is reached
      // backwards.
      String isEarlier =
          "return [...document.querySelectorAll(arguments[0])].some(e => e.innerText.includes(arguments[1])"
              + " && e.compareDocumentPosition(document.activeElement) === Node.DOCUMENT_POSITION_FOLLOWING)";
      if (run(isEarlier, selector, text).getAsBoolean()) {
        strike(
            List.of(
                key("keyDown", SHIFT),
                key("keyDown", TAB),
                key("keyUp", TAB),
                key("keyUp", SHIFT)));
      } else {
        press(TAB);
      }
    }
  }

  /** Chooses a file in an input. */
  void choose(String selector, Path file) {
    post(element(selector) + "/value", Map.of("text", file.toString()));
  }

  /** Gives the page this size, which may be less than a window's least. */
  void resize(int width, int height) {
    devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  void saveDownloadsIn(Path folder) {
    devTools(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", folder.toString()));
  }

  /** Runs the body of a function in the page, and gives what it returns. */
  JsonElement run(String script, Object... arguments) {
    return post("/execute/sync", Map.of("script", script, "args", List.of(arguments)));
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
    return run(script, selector).getAsJsonArray().asList().stream()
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

  /** Checks that nothing is cut off at the side or has to be scrolled to, and leaves a picture. */
  void assertFits(String name) throws IOException {
    screenshot("phone-" + name);
    String script =
        "return [...document.querySelectorAll('html, section, .scroll, dialog')]"
            + ".filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.outerHTML.slice(0, 80))";
    assertThat(run(script).getAsJsonArray()).as(name).isEmpty();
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

  private static Map<String, String> key(String type, String key) {
    return Map.of("type", type, "value", key);
  }

  private void strike(List<Map<String, String>> strokes) {
    post(
        "/actions",
        Map.of("actions", List.of(Map.of("type", "key", "id", "keys", "actions", strokes))));
  }

  private void devTools(String command, Map<String, Object> parameters) {
    post("/goog/cdp/execute", Map.of("cmd", command, "params", parameters));
  }

  /** Waits for a visible element that matches, and gives its path. */
  private String element(String selector) {
    awaitText(selector);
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
