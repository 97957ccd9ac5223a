/**
 * How the commands {@code status} and {@code reload} reach a running gateway. It works alike on
 * Linux and Windows, and needs neither the status page nor an OPC UA login.
 *
 * <p>The gateway listens on a free TCP port of the loopback address, and writes that port and a
 * random secret to a file in its data folder. So whoever may read the data folder may ask, and
 * nobody else. The server has a thread that accepts and a few that answer; the client runs on the
 * command's thread.
 */
@NullMarked
package flnet.gateway.app.control;

import org.jspecify.annotations.NullMarked;
