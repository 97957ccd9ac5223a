/**
 * Encapsulation: sessions, discovery, and the {@link flnet.gateway.enip.session.Adapter} that joins
 * all parts into one state machine. It has no socket and no thread. One thread must make all calls.
 */
@NullMarked
package flnet.gateway.enip.session;

import org.jspecify.annotations.NullMarked;
