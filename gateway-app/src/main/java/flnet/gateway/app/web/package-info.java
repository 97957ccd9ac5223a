/**
 * The page, {@code /metrics} and {@code /health}. The status is served from snapshots, so no
 * request for it can wait for a ring or make it send anything. The actions are in the packages
 * below.
 */
@NullMarked
package flnet.gateway.app.web;

import org.jspecify.annotations.NullMarked;
