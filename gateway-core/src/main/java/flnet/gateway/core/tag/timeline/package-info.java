/**
 * A thread together with its clocks, on which polling and the disk's work run. Tests put virtual
 * time in its place.
 */
@NullMarked
package flnet.gateway.core.tag.timeline;

import org.jspecify.annotations.NullMarked;
