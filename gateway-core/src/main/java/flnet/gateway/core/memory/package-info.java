/**
 * Common memory: its words, who owns each, and what changed. The ring thread writes it without
 * waiting for anyone; every other thread reads immutable snapshots.
 */
@NullMarked
package flnet.gateway.core.memory;

import org.jspecify.annotations.NullMarked;
