package flnet.gateway.app.config;

import flnet.gateway.core.memory.Reservation;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import java.net.Inet4Address;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A block of the configuration that may reserve words of a network for its own face. */
interface Reserver {
  Reserver NONE = (network, own) -> List.of();

  /**
   * What a network's block says of this node, as far as it could be read.
   *
   * @param areas the words that this node sends; an area that could not be read is left out
   */
  record Own(
      Optional<Inet4Address> address,
      boolean monitor,
      Map<Area, WordRange> areas,
      SlaveMap slaves) {}

  /**
   * Returns the words that the block reserves on a network, and reports those that it cannot have.
   */
  List<Reservation> reserve(String network, Own own);
}
