/**
 * Carries out one Read, Write or Call request on a thread of Milo's executor, and bounds how many
 * such threads wait for the ring.
 */
@NullMarked
package flnet.gateway.opcua.space.request;

import org.jspecify.annotations.NullMarked;
