package flnet.gateway.app.config;

import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.transport.NetworkSettings;

/** One block under {@code networks}: a ring and its tags. */
public record NetworkConfig(NetworkSettings settings, TagMap tags) {
  /** The name that starts every NodeId of the ring. */
  public String name() {
    return settings.name();
  }
}
