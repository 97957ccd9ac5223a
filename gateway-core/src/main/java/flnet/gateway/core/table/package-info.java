/**
 * The three management tables, as immutable records: this node, the participating nodes, and the
 * network. The ring thread makes them and any thread may read them.
 */
@NullMarked
package flnet.gateway.core.table;

import org.jspecify.annotations.NullMarked;
