/**
 * Messages: ACKs, retries and sequence numbers, and the client and server of the services. The
 * client may be called from any thread; everything else runs on the ring thread.
 */
@NullMarked
package flnet.gateway.core.message;

import org.jspecify.annotations.NullMarked;
