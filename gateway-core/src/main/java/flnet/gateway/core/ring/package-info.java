/**
 * Joining, the token and cyclic transmission: a state machine with no socket, thread or clock of
 * its own. One thread, the ring thread, drives it.
 */
@NullMarked
package flnet.gateway.core.ring;

import org.jspecify.annotations.NullMarked;
