/**
 * The history of tags and events, in one SQLite file for all networks. One thread takes the
 * networks' journals and writes the file, and each reader has a connection of its own. {@link
 * flnet.gateway.core.history.Database} describes the format. Neither that thread nor SQLite is
 * started until something is to be recorded.
 */
@NullMarked
package flnet.gateway.core.history;

import org.jspecify.annotations.NullMarked;
