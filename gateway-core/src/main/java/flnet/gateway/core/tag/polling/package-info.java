/**
 * Reaches other nodes' device memory by messages: it merges message tags into blocks, polls them,
 * and sends their writes. Each network's polling thread owns the state.
 */
@NullMarked
package flnet.gateway.core.tag.polling;

import org.jspecify.annotations.NullMarked;
