/**
 * Holds what the gateway assumes about FL-net against the frames of a real ring, for {@code scan}
 * and {@code decode}. It runs on the caller's thread.
 */
@NullMarked
package flnet.gateway.app.assumptions;

import org.jspecify.annotations.NullMarked;
