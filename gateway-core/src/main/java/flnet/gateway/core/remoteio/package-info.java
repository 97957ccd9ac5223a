/**
 * A node's part in remote I/O, which FL-net calls the device level: master of its slaves, or a
 * simulated slave. Both are state machines on the ring thread, so that no pause of another thread
 * can leave a run bit set. {@link flnet.gateway.core.remoteio.SlaveWatch} alone works on snapshots.
 */
@NullMarked
package flnet.gateway.core.remoteio;

import org.jspecify.annotations.NullMarked;
