/**
 * What an OPC UA node of the gateway can be: an object, a variable, a property or a method, with
 * its names, data types and values. All of it is immutable.
 */
@NullMarked
package flnet.gateway.opcua.space.model;

import org.jspecify.annotations.NullMarked;
