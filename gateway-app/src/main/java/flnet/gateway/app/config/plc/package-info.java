/**
 * The addresses of PLCs as their programmers write them, such as {@code W1A0}, and where those lie
 * on the ring. Everything here is immutable, and runs on the thread that reads a configuration.
 */
@NullMarked
package flnet.gateway.app.config.plc;

import org.jspecify.annotations.NullMarked;
