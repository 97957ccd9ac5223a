package flnet.gateway.enip.window;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Words;
import flnet.gateway.enip.settings.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** A window's input as a scanner gets it: a status word, the count of rounds, and the words. */
@Internal
public final class InputAssembly {
  private static final int RING_HEARD = 1;
  private static final int ALL_GOOD = 2;
  private static final int OUTPUT_GOES_OUT = 4;
  private static final int NO_OWNER = 0;
  private static final int SEVERAL_OWNERS = 255;

  private final Window window;
  private final Ring ring;
  private final short[] words;

  InputAssembly(Window window, Ring ring) {
    this.window = window;
    this.ring = ring;
    words = new short[Window.STATUS_WORDS + window.input().sizeWords()];
  }

  public Window window() {
    return window;
  }

  /** Returns the bytes as of one snapshot, so that the status describes exactly these words. */
  public byte[] read() {
    Snapshot now = ring.snapshot();
    Region input = window.input();
    boolean good =
        now.copyWords(input.area(), input.word(), input.sizeWords(), words, Window.STATUS_WORDS);
    words[0] =
        (short)
            ((now.self().ringHeard() ? RING_HEARD : 0)
                | (good ? ALL_GOOD : 0)
                | (isOutputSent(now) ? OUTPUT_GOES_OUT : 0));
    words[1] = (short) now.ring().rounds();
    return Words.toBytes(words);
  }

  WindowStatus status() {
    Snapshot now = ring.snapshot();
    Region input = window.input();
    OptionalInt notGood =
        IntStream.range(input.word(), input.end())
            .filter(word -> now.quality(input.area(), word, 1) != Quality.GOOD)
            .findFirst();
    List<String> problems = new ArrayList<>();
    if (now.self().ringHeard()) {
      notGood.ifPresent(word -> problems.add(whyNotGood(now, word)));
      if (window.output() != null && !isOutputSent(now)) {
        problems.add(
            "The output of window "
                + window.name()
                + " does not reach the ring. The gateway gave up its areas, or another node gave it new ones. Correct that, and restart the gateway.");
      }
    }
    return new WindowStatus(window.name(), notGood.isEmpty(), isOutputSent(now), problems);
  }

  private String whyNotGood(Snapshot now, int word) {
    Area area = window.input().area();
    int owner = now.owner(area, word);
    return "The input of window "
        + window.name()
        + " is not Good at area "
        + area.number()
        + " word "
        + word
        + ". "
        + switch (owner) {
          case NO_OWNER ->
              "No node sends that word. Start its node, or leave the word out of the window.";
          case SEVERAL_OWNERS -> "Several nodes claim that word. Correct their areas.";
          default -> "Check the state of node " + owner + ".";
        };
  }

  private boolean isOutputSent(Snapshot now) {
    OwnStatus self = now.self();
    Window.Output output = window.output();
    return output != null
        && self.inRing()
        && self.ringHeard()
        && output.words().isSentBy(self.entry());
  }
}
