/**
 * The nodes of a network: its tags, raw memory, tables and message methods. The entries of tags,
 * words and bits are not stored. {@link flnet.gateway.opcua.space.tree.Tree} makes each from its
 * NodeId, on the thread that asks.
 */
@NullMarked
package flnet.gateway.opcua.space.tree;

import org.jspecify.annotations.NullMarked;
