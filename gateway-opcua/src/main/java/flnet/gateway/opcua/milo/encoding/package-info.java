/**
 * Bounds on Milo's binary encoding, in both directions. A connection's event loop runs it for whole
 * messages, and Milo's executor for the structures inside them.
 */
@NullMarked
package flnet.gateway.opcua.milo.encoding;

import org.jspecify.annotations.NullMarked;
