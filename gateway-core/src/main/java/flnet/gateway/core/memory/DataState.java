package flnet.gateway.core.memory;

import flnet.gateway.core.Internal;

/** Whether the words that are held for a node are the ones that it sends now. */
@Internal
public enum DataState {
  CURRENT,
  /** No whole set of its cyclic frames has come lately, or none since it joined. */
  STALE,
  /** It claims words that it may not have, so its data is not taken. */
  IGNORED
}
