package flnet.gateway.core.tag.output;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Audit;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.codec.Decoder;
import flnet.gateway.core.transport.Network;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * The outputs' side of a real network, which audits each revert.
 *
 * @param disk writes the audit records, so that a slow disk delays no other revert
 */
@Internal
public record NetworkOutputs(Network network, Executor disk) implements OutputRing {
  @Override
  public CompletableFuture<Void> write(List<CyclicWrite> words) {
    return network.write(words);
  }

  @Override
  public boolean revert(List<CyclicWrite> words) {
    return network.revert(words);
  }

  @Override
  public void reverted(Tag tag, boolean byReload) {
    String target = "ns=2;s=" + network.settings().name() + "/Tags/" + tag.pathText();
    String reason =
        (byReload
                ? "A reload has removed or moved its revert-after"
                : "Not written again within "
                    + Objects.requireNonNull(tag.revertAfter()).toMillis()
                    + " ms")
            + (network.snapshot().self().inRing()
                ? ""
                : "; the value goes out when the ring is back");
    Object initial = tag.initial();
    Object value = initial != null ? initial : Decoder.decode(tag, new byte[2 * tag.size()]);
    disk.execute(() -> Audit.recordOwn("revert", target, value, reason));
  }
}
