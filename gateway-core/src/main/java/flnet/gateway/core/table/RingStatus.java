package flnet.gateway.core.table;

/**
 * The network table. Times are 0 until they have been measured.
 *
 * @param nodeCount the members, this node included
 * @param tokenHolder 0 when there is none
 * @param refreshCycleMillis the last round, RMT
 * @param allowableRefreshCycleMillis RCT: 1.2 times a round with no message
 * @param minFrameIntervalMicros the largest MFT among the members
 */
public record RingStatus(
    int nodeCount,
    int tokenHolder,
    double refreshCycleMillis,
    double minRefreshCycleMillis,
    double maxRefreshCycleMillis,
    double allowableRefreshCycleMillis,
    int minFrameIntervalMicros) {}
