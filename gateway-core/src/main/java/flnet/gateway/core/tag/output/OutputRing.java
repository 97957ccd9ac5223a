package flnet.gateway.core.tag.output;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.tag.Tag;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** What the outputs need of their network. Tests put a ring that they step in its place. */
@Internal
public interface OutputRing {
  /** Sends words in one turn. The future completes once the ring has heard that turn. */
  CompletableFuture<Void> write(List<CyclicWrite> words);

  /**
   * Sets words with no turn, in or out of the ring, and fails the writes to their bits that have
   * not gone out. Returns false if the node could not take them.
   */
  boolean revert(List<CyclicWrite> words);

  /**
   * Is told of a tag that {@code revert-after} has returned to its initial value. It must not
   * block.
   */
  void reverted(Tag tag, boolean byReload);
}
