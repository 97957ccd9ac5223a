/**
 * The read-only status page, {@code /metrics} and {@code /health}. One thread serves them all, from
 * snapshots, so no request can wait for a ring or make it send anything.
 */
@NullMarked
package flnet.gateway.app.web;

import org.jspecify.annotations.NullMarked;
