/**
 * The connections that scanners open: class 3 for messages, and class 1 for cyclic inputs and
 * outputs. The adapter's thread runs all of it.
 */
@NullMarked
package flnet.gateway.enip.connection;

import org.jspecify.annotations.NullMarked;
