package flnet.gateway.dist;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;

/** A site whose tags have a history, an alarm and a revert. */
abstract class OnWatchedSite extends OnPage {
  static final String JAM = "line1/Tags/Jam";
  static final String TAGS =
      """
      Count { area = 2, word = 0, type = int16, history = true }
      Jam   { area = 2, word = 1, bit = 0, history = true, alarm { severity = 800, message = "<b>材料詰まり</b>" } }
      Jog   { area = 2, word = 1025, type = int16, writable = true, initial = 5, revert-after = 3s }
      """;

  @BeforeEach
  void watchTheTags() throws IOException {
    site.edit(Site.TAGS, TAGS);
  }

  /** Has the other node set the bit Jam for one turn. */
  void jam() {
    site.send((short) 0, (short) 1);
    site.send((short) 0, (short) 0);
  }
}
