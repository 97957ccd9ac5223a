package flnet.gateway.app.web.http;

import com.google.gson.Gson;
import flnet.gateway.core.Internal;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.net.URLEncoder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a request is answered with.
 *
 * @param file the content in place of {@code body}, which is closed when it has been sent; or null
 * @param headers those beyond the ones that every reply has
 */
@Internal
public record Reply(
    HttpResponseStatus status,
    String contentType,
    byte[] body,
    @Nullable FileChannel file,
    Map<String, String> headers)
    implements Plan {
  private static final Gson GSON = new Gson();

  public Reply(HttpResponseStatus status, String contentType, byte[] body) {
    this(status, contentType, body, null, Map.of());
  }

  public static Reply text(HttpResponseStatus status, String text) {
    return new Reply(
        status, "text/plain; charset=utf-8", (text + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /** Answers with a record as a JSON object, without its null components. */
  public static Reply json(Record value) {
    return json(HttpResponseStatus.OK, value);
  }

  public static Reply json(HttpResponseStatus status, Record value) {
    return new Reply(
        status, "application/json", GSON.toJson(value).getBytes(StandardCharsets.UTF_8));
  }

  /** Answers with a file for the browser to save under this name. */
  public static Reply download(String name, FileChannel content) {
    return new Reply(
            HttpResponseStatus.OK, "application/octet-stream", new byte[0], content, Map.of())
        .savedAs(name);
  }

  /** Has the browser save the content under this name, and never show it. */
  public Reply savedAs(String name) {
    String encoded =
        URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20").replace("*", "%2A");
    return with("content-disposition", "attachment; filename*=UTF-8''" + encoded);
  }

  public Reply with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new Reply(status, contentType, body, file, more);
  }
}
