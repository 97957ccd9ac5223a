/**
 * Takes each TCP connection to Milo, with bounds on the bytes and the requests that it can make the
 * server hold. A connection's event loop runs it.
 */
@NullMarked
package flnet.gateway.opcua.milo.connection;

import org.jspecify.annotations.NullMarked;
