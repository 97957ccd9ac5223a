package flnet.gateway.enip.window;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.transport.Network;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * What the windows need of one network. Tests put a ring that they step in its place. No method
 * blocks.
 */
@Internal
public interface Ring {
  Snapshot snapshot();

  /**
   * Sets words for the next turn, in or out of the ring. The future completes once the node has
   * them.
   */
  CompletableFuture<Void> preset(List<CyclicWrite> words);

  /** Sends words in one turn. The future completes once the ring has heard that turn. */
  CompletableFuture<Void> write(CyclicWrite words);

  static Ring of(Network network) {
    return new Ring() {
      @Override
      public Snapshot snapshot() {
        return network.snapshot();
      }

      @Override
      public CompletableFuture<Void> preset(List<CyclicWrite> words) {
        return network.overrule(words);
      }

      @Override
      public CompletableFuture<Void> write(CyclicWrite words) {
        return network.write(List.of(words));
      }
    };
  }
}
