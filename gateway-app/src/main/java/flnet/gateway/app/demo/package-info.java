/** The demo and its simulated line. Each machine's program runs on its PLC's scan thread. */
@NullMarked
package flnet.gateway.app.demo;

import org.jspecify.annotations.NullMarked;
