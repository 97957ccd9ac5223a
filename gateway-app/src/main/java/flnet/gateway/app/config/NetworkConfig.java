package flnet.gateway.app.config;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.transport.NetworkSettings;

/**
 * One block under {@code networks}: a ring and its tags.
 *
 * @param settings the network's name, this machine's address on the ring, and the gateway's node
 * @param tags the tags of the block, and after them those that were made on the page
 * @param origins which of the tags are the page's. It is for the gateway's own use.
 */
public record NetworkConfig(NetworkSettings settings, TagMap tags, @Internal TagOrigins origins) {
  @Internal
  public NetworkConfig {}

  /** Makes a network with no {@code plcs}, none of whose tags the page may change. */
  public NetworkConfig(NetworkSettings settings, TagMap tags) {
    this(settings, tags, TagOrigins.of(settings.node(), tags));
  }

  /** Returns the block's name, which starts every NodeId of the ring. */
  public String name() {
    return settings.name();
  }
}
