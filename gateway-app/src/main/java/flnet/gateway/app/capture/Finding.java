package flnet.gateway.app.capture;

/**
 * What a frame shows when it is read with those before it.
 *
 * @param node the number of the node that the finding is about
 */
record Finding(Kind kind, int node, String text) {
  /** The summary counts each kind under its label, except {@link #REMARK}. */
  enum Kind {
    REISSUE("Token reissues"),
    RETRY("Message retries"),
    DEPARTURE("Departures"),
    JOIN("Joins"),
    OUT_OF_TURN("Tokens out of turn"),
    SILENCE("Stops of the token"),
    VOID_SET("Void cyclic sets"),
    DUPLICATE_NUMBER("Duplicate node numbers"),
    DEFECT("Frames that nodes drop"),
    SLAVE("Changes of slaves"),
    REMARK("");

    final String label;

    Kind(String label) {
      this.label = label;
    }
  }
}
