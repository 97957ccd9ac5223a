package flnet.gateway.core.transport;

import flnet.gateway.core.ring.FrameSink;
import java.io.Closeable;

/**
 * The socket that a node sends from. It keeps no queue: a frame goes out now or not at all, since a
 * token that is sent late is a second token.
 */
interface SendSocket extends FrameSink, Closeable {}
