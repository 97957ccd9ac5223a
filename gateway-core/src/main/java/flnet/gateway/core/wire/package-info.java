/** Frames and message payloads, to and from bytes. Any thread may use these types. */
@NullMarked
package flnet.gateway.core.wire;

import org.jspecify.annotations.NullMarked;
