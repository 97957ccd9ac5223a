package flnet.gateway.enip.window;

import flnet.gateway.core.Internal;
import java.util.List;

/**
 * What a window's status word says, for an engineer.
 *
 * @param inputGood bit 1: every word of the input is Good
 * @param outputSent bit 2: the window has an output, and this node sends its words
 * @param problems why a bit is clear, with the fix. It is empty while the ring is not heard, which
 *     the network reports itself.
 */
@Internal
public record WindowStatus(
    String name, boolean inputGood, boolean outputSent, List<String> problems) {}
