package flnet.gateway.app.web;

import com.google.gson.Gson;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.nio.charset.StandardCharsets;

/** What a request is answered with. */
record Reply(HttpResponseStatus status, String contentType, byte[] body) {
  private static final Gson GSON = new Gson();

  static Reply text(HttpResponseStatus status, String text) {
    return new Reply(
        status, "text/plain; charset=utf-8", (text + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /** A record as a JSON object, without its null components. */
  static Reply json(Record value) {
    return new Reply(
        HttpResponseStatus.OK,
        "application/json",
        GSON.toJson(value).getBytes(StandardCharsets.UTF_8));
  }
}
