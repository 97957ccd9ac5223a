package flnet.gateway.app.web;

import flnet.gateway.app.web.http.Reply;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The page's files. They are listed, so no request chooses what is read from the class path. */
final class Assets {
  private static final List<String> FILES =
      List.of(
          "advice.js",
          "alarms.js",
          "api.js",
          "connect.js",
          "controls.css",
          "dialog.js",
          "dom.js",
          "en.json",
          "finder.js",
          "icon.svg",
          "index.html",
          "ja.json",
          "login.js",
          "memory.js",
          "narrow.css",
          "page.css",
          "page.js",
          "pictures.js",
          "response.js",
          "slaves.js",
          "support.js",
          "tables.js",
          "tag-detail.js",
          "tag-form.js",
          "tag-keys.js",
          "tag-lists.js",
          "texts.js",
          "trend.js",
          "trend-plot.js");

  private Assets() {}

  /** Reads the page's files, and returns each under the path of its URL. */
  static Map<String, Reply> load() {
    return FILES.stream()
        .collect(
            Collectors.toUnmodifiableMap(
                file -> file.equals("index.html") ? "/" : "/" + file, Assets::read));
  }

  private static Reply read(String file) {
    String type =
        switch (file.substring(file.indexOf('.') + 1)) {
          case "html" -> "text/html";
          case "css" -> "text/css";
          case "js" -> "text/javascript";
          case "svg" -> "image/svg+xml";
          default -> "application/json";
        };
    try (InputStream in = Objects.requireNonNull(Assets.class.getResourceAsStream(file), file)) {
      return new Reply(HttpResponseStatus.OK, type + "; charset=utf-8", in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
