package flnet.gateway.opcua;

import flnet.gateway.opcua.security.Role;
import flnet.gateway.opcua.space.BrowseMemory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;

/**
 * The settings of the OPC UA server, which are the {@code opcua} block of the configuration. The
 * lists are copied, and repeated entries are dropped.
 *
 * @param bind the address to listen on; the wildcard address means all of this machine's
 * @param port the TCP port, 1 to 65535
 * @param hostnames the names and addresses that the server advertises besides this machine's own
 * @param security the security policies on offer; at least one
 * @param anonymous the role of a client that gives no user name; empty to refuse such a client
 * @param modes the security modes, at least one; each policy but None has an endpoint for each
 * @param browseMemory the deepest level that Browse lists under {@code Memory/}
 * @param reverseConnect the URLs of the clients that the gateway dials; see {@link #reverseUrl}
 */
public record OpcUaSettings(
    InetAddress bind,
    int port,
    List<String> hostnames,
    List<Policy> security,
    Optional<Role> anonymous,
    List<Mode> modes,
    BrowseMemory browseMemory,
    List<URI> reverseConnect) {

  /**
   * The settings when the block is left out: port 4840 on every address, every policy but None with
   * SignAndEncrypt, and anonymous clients as viewers.
   */
  public static final OpcUaSettings DEFAULTS =
      new OpcUaSettings(
          new InetSocketAddress(0).getAddress(),
          4840,
          List.of(),
          List.of(
              Policy.BASIC256_SHA256, Policy.AES128_SHA256_RSA_OAEP, Policy.AES256_SHA256_RSA_PSS),
          Optional.of(Role.VIEWER));

  /**
   * An OPC UA security policy. All but {@link #NONE} are served with each {@link Mode} that is
   * listed.
   */
  public enum Policy {
    /** Messages are neither signed nor encrypted, and the client needs no certificate. */
    NONE("None"),
    BASIC256_SHA256("Basic256Sha256"),
    AES128_SHA256_RSA_OAEP("Aes128_Sha256_RsaOaep"),
    AES256_SHA256_RSA_PSS("Aes256_Sha256_RsaPss");

    private final String key;

    Policy(String key) {
      this.key = key;
    }

    /** The name in the OPC UA specification, and in the configuration. */
    public String key() {
      return key;
    }
  }

  /** How messages are protected under a policy other than None. */
  public enum Mode {
    /** Messages are signed and encrypted. */
    SIGN_AND_ENCRYPT("SignAndEncrypt"),
    /** Messages are signed, so others on the network can read them but not change them. */
    SIGN("Sign");

    private final String key;

    Mode(String key) {
      this.key = key;
    }

    /** The name in the OPC UA specification, and in the configuration. */
    public String key() {
      return key;
    }
  }

  /**
   * Makes settings with the mode SignAndEncrypt only, {@link BrowseMemory#BITS}, and no reverse
   * connection.
   */
  public OpcUaSettings(
      InetAddress bind,
      int port,
      List<String> hostnames,
      List<Policy> security,
      Optional<Role> anonymous) {
    this(
        bind,
        port,
        hostnames,
        security,
        anonymous,
        List.of(Mode.SIGN_AND_ENCRYPT),
        BrowseMemory.BITS,
        List.of());
  }

  /**
   * Checks the settings.
   *
   * @throws IllegalArgumentException with a message for the user, if the port is out of range,
   *     there is no policy or no mode, or a host name or URL is malformed
   */
  public OpcUaSettings {
    if (port < 1 || port > 65535) {
      throw new IllegalArgumentException("port " + port + " is out of range; use 1 to 65535");
    }
    if (security.isEmpty()) {
      throw new IllegalArgumentException(
          "security lists no policy, so no client could connect; list one, such as Basic256Sha256");
    }
    if (modes.isEmpty()) {
      throw new IllegalArgumentException("modes lists no mode; list SignAndEncrypt, Sign or both");
    }
    modes = modes.stream().distinct().sorted().toList();
    reverseConnect =
        reverseConnect.stream().map(url -> reverseUrl(url.toString())).distinct().toList();
    hostnames.forEach(OpcUaSettings::checkHostname);
    hostnames = hostnames.stream().distinct().toList();
    security = security.stream().distinct().toList();
  }

  /**
   * Checks one entry of {@code opcua.hostnames}, which must be a host name in ASCII or an IP
   * address, with no scheme and no port.
   *
   * @throws IllegalArgumentException with a message for the user, if it is neither
   */
  public static void checkHostname(String hostname) {
    if (!HostNames.isValid(hostname)) {
      throw new IllegalArgumentException(
          "\""
              + hostname
              + "\" is not a host name or an IP address; write it in ASCII, with no"
              + " opc.tcp:// and no port, such as \"gateway.example.com\"");
    }
  }

  /**
   * Parses one entry of {@code opcua.reverse-connect}, such as {@code opc.tcp://10.0.0.7:4843}.
   *
   * @throws IllegalArgumentException if the text is no {@code opc.tcp} URL with a host and a port.
   *     The message is the rest of a sentence that starts with the entry.
   */
  public static URI reverseUrl(String text) {
    String problem =
        "is no client's URL; write it in quotes with a host and a port, such as \"opc.tcp://10.0.0.7:4843\"";
    try {
      URI url = new URI(text);
      if ("opc.tcp".equals(url.getScheme())
          && url.getHost() != null
          && url.getUserInfo() == null
          && url.getPort() >= 1
          && url.getPort() <= 65535) {
        return url;
      }
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(problem, e);
    }
    throw new IllegalArgumentException(problem);
  }
}
