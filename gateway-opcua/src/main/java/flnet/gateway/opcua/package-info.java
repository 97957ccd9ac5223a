/**
 * The OPC UA server as the program sees it: settings in, start and stop, and who is connected. No
 * Milo type appears in a public signature here. Any thread may call it.
 */
@NullMarked
package flnet.gateway.opcua;

import org.jspecify.annotations.NullMarked;
