package flnet.gateway.core.wire;

/** The 32-bit counters of a node's log, each with its byte offset in the 512-byte log. */
public enum LogCounter {
  SENDS(0, "Datagrams sent"),
  SEND_ERRORS(4, "Datagrams that the socket refused"),
  ETHERNET_SEND_ERRORS(8, "Ethernet send errors; the gateway cannot see them and reports 0"),
  RECEIVES(24, "Datagrams received from other nodes"),
  RECEIVE_ERRORS(28, "Datagrams dropped as malformed, unknown or on the wrong port"),
  ETHERNET_RECEIVE_ERRORS(32, "Ethernet receive errors; the gateway cannot see them and reports 0"),
  TOKENS_SENT(48, "Tokens sent"),
  CYCLIC_FRAMES_SENT(52, "Cyclic frames sent"),
  MESSAGES_SENT(56, "One-to-one messages sent"),
  BROADCASTS_SENT(60, "Broadcast messages sent"),
  TOKENS_RECEIVED(72, "Tokens received that were addressed to this node"),
  CYCLIC_FRAMES_RECEIVED(76, "Cyclic frames received"),
  MESSAGES_RECEIVED(80, "One-to-one messages received"),
  BROADCASTS_RECEIVED(84, "Broadcast messages received"),
  CYCLIC_ERRORS(96, "Sets of cyclic frames dropped, for any reason"),
  CYCLIC_ADDRESS_SIZE_ERRORS(100, "Sets of cyclic frames dropped for their addresses or sizes"),
  CYCLIC_FRAGMENT_NUMBER_ERRORS(104, "Sets dropped for a missing or repeated fragment (CBN)"),
  CYCLIC_FRAGMENT_COUNT_ERRORS(108, "Sets dropped for a wrong fragment count (TBN)"),
  CYCLIC_FRAGMENT_SIZE_ERRORS(112, "Sets dropped for a wrong fragment size (BSIZE)"),
  MESSAGE_RETRIES(144, "Messages sent again"),
  MESSAGE_RETRIES_EXHAUSTED(148, "Messages given up after three retries"),
  MESSAGE_RECEIVE_ERRORS(168, "Messages received and refused"),
  MESSAGE_VERSION_ERRORS(172, "Messages received with an unexpected sequence version (V_SEQ)"),
  MESSAGE_DUPLICATES(176, "Messages recognised as sent again"),
  ACK_ERRORS(192, "ACKs that refused a message or did not fit it"),
  ACK_VERSION_ERRORS(196, "ACKs with the wrong sequence version (V_SEQ)"),
  ACK_SEQUENCE_ERRORS(200, "ACKs with the wrong sequence number (SEQ)"),
  ACK_NODE_ERRORS(204, "ACKs from a node with no message outstanding"),
  ACK_CODE_ERRORS(208, "ACKs with the wrong transaction code (TCD)"),
  DUPLICATE_TOKENS(240, "Times that a second token was seen"),
  TOKENS_DISCARDED(244, "Tokens discarded"),
  TOKENS_REISSUED(248, "Tokens reissued"),
  TOKEN_HOLD_TIMEOUTS(264, "Times that this node overran its token watchdog"),
  TOKEN_WATCH_TIMEOUTS(268, "Times that another node overran its token watchdog"),
  SERVICE_SECONDS(288, "Seconds in service"),
  WAITS_FOR_PEERS(292, "Times that this node found itself alone and waited"),
  JOINS(296, "Times that this node joined the ring"),
  SELF_DEPARTURES(300, "Times that this node left the ring of its own accord"),
  SKIP_DEPARTURES(304, "Times that this node left because the token passed it over"),
  PEER_DEPARTURES(308, "Departures of other nodes");

  private final int offsetBytes;
  private final String description;

  LogCounter(int offsetBytes, String description) {
    this.offsetBytes = offsetBytes;
    this.description = description;
  }

  int offsetBytes() {
    return offsetBytes;
  }

  /** Returns what the counter counts, as a line of English for display. */
  public String description() {
    return description;
  }
}
