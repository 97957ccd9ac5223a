/**
 * What every part of the gateway needs in order to log safely: a limit on repeats, and quoting. Any
 * thread but the ring thread may call it.
 */
@NullMarked
package flnet.gateway.core.log;

import org.jspecify.annotations.NullMarked;
