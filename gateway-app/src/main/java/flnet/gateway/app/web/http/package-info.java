/**
 * HTTP and HTTPS with bounds on every size and wait. One thread runs all of it, and it is none of
 * the ring's or the OPC UA server's.
 */
@NullMarked
package flnet.gateway.app.web.http;

import org.jspecify.annotations.NullMarked;
