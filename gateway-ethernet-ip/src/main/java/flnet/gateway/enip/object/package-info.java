/**
 * The six CIP objects, and the router that gives each request to one of them. The adapter's thread
 * runs all of it.
 */
@NullMarked
package flnet.gateway.enip.object;

import org.jspecify.annotations.NullMarked;
