package flnet.gateway.core.memory;

import flnet.gateway.core.Internal;

/** Whether the words that are held for a node are the ones that it sends now. */
@Internal
public enum DataState {
  CURRENT,
  /** No whole set of the node's cyclic frames has come lately, or none since it joined. */
  STALE,
  /** The node claims words beyond an area's end or inside this node's, so its data is not taken. */
  IGNORED
}
