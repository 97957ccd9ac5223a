/**
 * Makes OPC UA events of what happens on the networks and in the server. Each session's events are
 * delivered on a thread of their own.
 */
@NullMarked
package flnet.gateway.opcua.space.event;

import org.jspecify.annotations.NullMarked;
