package flnet.gateway.app.assumptions;

import flnet.gateway.core.Internal;

/** What the gateway assumes about FL-net. The manual's page on conformance explains each id. */
@Internal
public enum Assumption {
  ACK_PLACE("A1", "An ACK block is flagged by 0x08000000, precedes the data and counts in TFL"),
  ACK_ENTRIES("A2", "An ACK entry has TCD, status, SA, V_SEQ and SEQ in that order"),
  ACK_FRAGMENT("A3", "An ACK block makes no fragment of its own"),
  MESSAGES_BROADCAST("F1", "One-to-one messages are broadcast"),
  MESSAGE_CONTROL("F2", "M_CTL says whether a message is for one node or for all"),
  TOKEN_MODE_BIT("F3", "The top bit of MODE is the token mode"),
  NAME_ORDER("F4", "A request to join gives name, vendor and model in that order"),
  NAME_PADDING("F5", "Names are padded with spaces"),
  VENDOR_KEY("F6", "A vendor message's data follows its 16-byte key directly"),
  LOG_LAYOUT("F7", "Bit n of a log's member list is node n"),
  CYCLIC_SEQUENCE("F8", "A cyclic frame may carry a SEQ, as other nodes' do"),
  FRAGMENT_SEQUENCE("F9", "The fragments of a turn that carry a SEQ carry the same one"),
  TURN_GAPS("F10", "The fragments of a turn follow each other within 45 ms"),
  TRIGGER_RESTARTS("J1", "Each trigger restarts the timing of a ring that is forming"),
  RING_STOPPED("J2", "A ring with no token for 1 s has stopped"),
  ADMISSION("J3", "A request to join brings the token within three rounds and 50 ms"),
  REISSUE_SUM("J4", "A node reissues the token after the watchdogs of all silent nodes before it"),
  REPEATED_TOKEN("J5", "A token that comes twice gives one turn"),
  UNKNOWN_WATCHDOG("J6", "A watchdog that is not known is taken as 255 ms", false),
  OWN_WATCHDOG("J7", "The gateway's own watchdog runs out 5% early", false),
  GIVING_WAY("J8", "A member gives way after three tokens from a node with its number", false),
  AFTER_MODE_0("J9", "The gateway listens again 10 s after token mode 0 has gone", false),
  NEW_VERSION("J10", "A node that rejoins has a new V_SEQ"),
  SILENT_DROPPED("J11", "A silent node gets fewer than eight tokens"),
  BUSY_RING("M1", "From 90% of its allowable cycle, a node sends no message in two rounds running"),
  CYCLE_BASE("M2", "The allowable cycle is measured again when the ring's size changes", false),
  RETRY_AFTER_REFUSAL("M3", "A refused message is sent again no sooner than a lost one"),
  RESPONSE_ACKNOWLEDGES("M4", "A request that gets a response was accepted"),
  NOT_INITIALISED("M5", "A message from a node that has sent no token is refused with status 3"),
  SEQUENCE_REPEAT("M6", "SEQ counts up, so a message with a recent one is a repeat");

  private final String id;
  private final String text;
  private final boolean audible;

  Assumption(String id, String text) {
    this(id, text, true);
  }

  Assumption(String id, String text, boolean audible) {
    this.id = id;
    this.text = text;
    this.audible = audible;
  }

  public String id() {
    return id;
  }

  public String text() {
    return text;
  }

  /** Returns whether other nodes' frames can settle this; false for the gateway's own choices. */
  public boolean audible() {
    return audible;
  }
}
