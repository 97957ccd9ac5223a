/**
 * Makes OPC UA events of what happens on the networks and in the server. Each session's events are
 * delivered on a thread of their own, except those of alarms, which each item takes as Milo
 * publishes.
 */
@NullMarked
package flnet.gateway.opcua.space.event;

import org.jspecify.annotations.NullMarked;
