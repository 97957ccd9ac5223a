/**
 * HistoryRead, as Part 11 has it, with the aggregates of Part 13. A request runs on a thread of
 * Milo's executor, and reads the core's history through a connection of its own.
 */
@NullMarked
package flnet.gateway.opcua.space.history;

import org.jspecify.annotations.NullMarked;
