/**
 * Alarms, for every face: those of tags, and the built-in ones of the ring and its nodes. Their
 * states follow OPC UA's Part 9. Each network's alarm thread takes the turns from a journal, and
 * another thread stores the states. Any thread but the ring thread may read an alarm or act on it.
 */
@NullMarked
package flnet.gateway.core.alarm;

import org.jspecify.annotations.NullMarked;
