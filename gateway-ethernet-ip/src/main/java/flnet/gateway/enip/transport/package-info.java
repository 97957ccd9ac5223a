/**
 * The adapter's sockets, on Netty. One thread serves them all and runs the adapter. Another opens
 * and closes them as the machine's address comes and goes.
 */
@NullMarked
package flnet.gateway.enip.transport;

import org.jspecify.annotations.NullMarked;
