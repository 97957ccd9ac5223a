package flnet.gateway.opcua.space.model;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.Internal;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.jspecify.annotations.Nullable;

/** NodeIds and browse names in the gateway's namespace. */
@Internal
public final class Names {
  public static final String URI = "urn:flnet-gateway";
  public static final UShort NAMESPACE = ushort(2);

  private Names() {}

  public static NodeId id(String path) {
    return new NodeId(NAMESPACE, path);
  }

  /** Returns a type's NodeId. Its path starts with a slash, which no network's name can. */
  public static NodeId type(String name) {
    return id("/" + name);
  }

  public static NodeId child(NodeId parent, String name) {
    return id(parent.getIdentifier() + "/" + name);
  }

  public static QualifiedName qualified(String name) {
    return new QualifiedName(NAMESPACE, name);
  }

  /** Returns a NodeId's path, or null unless the NodeId is a string in this namespace. */
  public static @Nullable String path(NodeId id) {
    return id.getNamespaceIndex().equals(NAMESPACE) && id.getIdentifier() instanceof String path
        ? path
        : null;
  }

  public static boolean isInstance(NodeId id) {
    return id.getNamespaceIndex().equals(NAMESPACE) && !isType(id);
  }

  public static boolean isType(NodeId id) {
    String path = path(id);
    return path != null && path.startsWith("/");
  }

  /**
   * Parses a name as a number from 0 to {@code max}, or returns -1. Signs and leading zeros are
   * refused, so that a node has only one NodeId.
   */
  public static int number(String name, int max) {
    if (name.isEmpty() || name.length() > 4 || (name.length() > 1 && name.charAt(0) == '0')) {
      return -1;
    }
    int number = 0;
    for (int i = 0; i < name.length(); i++) {
      int digit = name.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      number = 10 * number + digit;
    }
    return number <= max ? number : -1;
  }

  /** Returns a constant's name in OPC UA's style: TOKENS_SENT becomes TokensSent. */
  public static String of(Enum<?> constant) {
    return Arrays.stream(constant.name().split("_", -1))
        .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
        .collect(Collectors.joining());
  }
}
