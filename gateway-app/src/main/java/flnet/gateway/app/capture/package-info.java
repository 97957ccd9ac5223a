/**
 * The {@code decode} command: reads a capture a packet at a time, describes its FL-net frames, and
 * works out what happened on the ring. It runs on the caller's thread.
 */
@NullMarked
package flnet.gateway.app.capture;

import org.jspecify.annotations.NullMarked;
