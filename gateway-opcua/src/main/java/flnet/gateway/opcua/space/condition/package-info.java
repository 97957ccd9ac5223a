/**
 * The core's alarms as Part 9's conditions: their nodes, their methods and the fields of their
 * events. All of it is immutable.
 */
@NullMarked
package flnet.gateway.opcua.space.condition;

import org.jspecify.annotations.NullMarked;
