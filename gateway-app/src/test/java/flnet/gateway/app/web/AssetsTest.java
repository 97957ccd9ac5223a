package flnet.gateway.app.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import flnet.gateway.app.web.http.Reply;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.table.NodeState;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AssetsTest {
  private final Map<String, Reply> assets = Assets.load();
  private final Map<String, String> english = texts("/en.json");

  @Test
  void everyTextIsInJapaneseTooWithTheSameValues() {
    Map<String, String> japanese = texts("/ja.json");

    assertThat(japanese.keySet()).isEqualTo(english.keySet());
    english.forEach(
        (key, text) -> {
          assertThat(japanese.get(key)).isNotEqualTo(text);
          assertThat(all("(\\{\\d})", japanese.get(key))).as(key).isEqualTo(all("(\\{\\d})", text));
        });
  }

  @Test
  void everyStateQualityAndFaultHasItsWords() {
    Stream.of(NodeState.values())
        .forEach(state -> assertThat(english).containsKeys("state." + state, "advice." + state));
    Stream.of(Quality.values())
        .forEach(
            quality ->
                assertThat(english).containsKeys("quality." + quality, "meaning." + quality));
    Stream.of(NetworkEvent.Fault.Kind.values())
        .forEach(kind -> assertThat(english).containsKey("event." + kind));
  }

  @Test
  void thePageUsesOnlyFilesAndTextsThatItHas() {
    String everything = assets.keySet().stream().map(this::read).collect(Collectors.joining());

    assertThat(all("(?:from '\\./|src=\"|<link [^>]*href=\")([^'\"]+)", everything))
        .isNotEmpty()
        .allMatch(file -> assets.containsKey("/" + file));
    assertThat(all("(?:\\btext\\('|about\\('|data-(?:text|label)=\")([^'\"]+)", everything))
        .isNotEmpty()
        .isSubsetOf(english.keySet());
  }

  private static Set<String> all(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(match -> match.group(1))
        .collect(Collectors.toSet());
  }

  private Map<String, String> texts(String path) {
    return new Gson().fromJson(read(path), new TypeToken<Map<String, String>>() {});
  }

  private String read(String path) {
    return new String(assets.get(path).body(), StandardCharsets.UTF_8);
  }
}
