/**
 * Bounds on Milo's binary encoding, in both directions. A connection's event loop runs it for whole
 * messages, and Milo's executor for the structures inside them. The package is internal to the
 * library.
 */
@NullMarked
package flnet.gateway.opcua.encoding;

import org.jspecify.annotations.NullMarked;
