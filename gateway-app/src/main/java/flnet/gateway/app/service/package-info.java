/**
 * The running gateway: what it is made of, and how it starts, reloads and stops. It starts and
 * stops on the command's thread, and reloads on the thread of the signal or of the OPC UA call.
 */
@NullMarked
package flnet.gateway.app.service;

import org.jspecify.annotations.NullMarked;
