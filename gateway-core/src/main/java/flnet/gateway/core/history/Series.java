package flnet.gateway.core.history;

import flnet.gateway.core.Internal;
import java.util.Iterator;

/**
 * One tag's history as it was when it was opened. Its iterators read as they go, and throw {@link
 * HistoryException} if that fails. Tests put lists of samples in its place.
 */
@Internal
public interface Series {
  /** Returns the samples at this time and later, the earliest first. */
  Iterator<Sample> from(long micros);

  /** Returns the samples at this time and earlier, the latest first. */
  Iterator<Sample> backFrom(long micros);

  /** Returns the time up to which the last sample is known to have held. */
  long knownUntilMicros();
}
