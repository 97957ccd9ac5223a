package flnet.gateway.app.capture;

import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a capture has shown of one node so far. */
final class NodeHistory {
  final Map<Finding.Kind, Long> findings = new EnumMap<>(Finding.Kind.class);

  /** Its last token, cyclic frame or request to join: the frames that give its settings. */
  @Nullable Sighting settings;

  /** The last token that the node sent; null while it is not a member of the ring. */
  @Nullable Sighting lastToken;

  String name = "";
  int address;
  long frames;
  int silentTurns;
  boolean askedToJoin;
  boolean duplicateReported;
}
