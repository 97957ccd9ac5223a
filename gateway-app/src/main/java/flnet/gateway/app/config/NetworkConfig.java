package flnet.gateway.app.config;

import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.transport.NetworkSettings;

/**
 * One block under {@code networks}: a ring and its tags.
 *
 * @param settings the network's name, this machine's address on the ring, and the gateway's node
 * @param tags the tags of the block; an empty map if it has none
 */
public record NetworkConfig(NetworkSettings settings, TagMap tags) {
  /** Returns the block's name, which starts every NodeId of the ring. */
  public String name() {
    return settings.name();
  }
}
