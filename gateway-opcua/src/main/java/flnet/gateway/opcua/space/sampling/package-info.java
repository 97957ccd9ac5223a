/**
 * Gives monitored items their values. Each session is one consumer of a network's tag feed, and
 * samples on Milo's executor when the feed wakes it.
 */
@NullMarked
package flnet.gateway.opcua.space.sampling;

import org.jspecify.annotations.NullMarked;
