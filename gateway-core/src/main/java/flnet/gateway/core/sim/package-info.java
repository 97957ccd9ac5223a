/** Simulated PLCs for the demo and the tests. Each scans its program on a thread of its own. */
@NullMarked
package flnet.gateway.core.sim;

import org.jspecify.annotations.NullMarked;
