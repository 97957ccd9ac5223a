/**
 * The {@code scan} command: monitors a ring for a few seconds, and reports who is there and what is
 * free. It runs on the caller's thread and reads the network's snapshots, but the ring thread hands
 * each frame to the assessment.
 */
@NullMarked
package flnet.gateway.app.scan;

import org.jspecify.annotations.NullMarked;
