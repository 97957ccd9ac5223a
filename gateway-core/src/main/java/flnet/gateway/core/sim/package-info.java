/**
 * Simulated PLCs and slaves for the demo and the tests. Each PLC scans its program on a thread of
 * its own.
 */
@NullMarked
package flnet.gateway.core.sim;

import org.jspecify.annotations.NullMarked;
