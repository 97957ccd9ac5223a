package flnet.gateway.enip.window;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.wire.Words;
import flnet.gateway.enip.settings.Window;

/** A window's input as a scanner gets it: a status word, the count of rounds, and the words. */
@Internal
public final class InputAssembly {
  private static final int RING_HEARD = 1;
  private static final int ALL_GOOD = 2;
  private static final int OUTPUT_GOES_OUT = 4;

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
    OwnStatus self = now.self();
    Window.Output output = window.output();
    boolean goesOut =
        output != null
            && self.inRing()
            && self.ringHeard()
            && output.words().isSentBy(self.entry());
    words[0] =
        (short)
            ((self.ringHeard() ? RING_HEARD : 0)
                | (good ? ALL_GOOD : 0)
                | (goesOut ? OUTPUT_GOES_OUT : 0));
    words[1] = (short) now.ring().rounds();
    return Words.toBytes(words);
  }
}
