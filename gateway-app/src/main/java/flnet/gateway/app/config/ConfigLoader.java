package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.hocon.Field;
import flnet.gateway.app.config.hocon.Hocon;
import flnet.gateway.app.config.hocon.Value;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.history.HistorySettings;
import flnet.gateway.mqtt.settings.MqttSettings;
import flnet.gateway.opcua.OpcUaSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a configuration, and reports all of its errors at once. */
public final class ConfigLoader {
  static final List<String> KEYS =
      List.of("networks", "opcua", "web", "history", "mqtt", "ethernet-ip", "data-dir", "define");

  /**
   * The keys of the block {@code mqtt}. They are here so that a configuration with no such block
   * loads none of its classes.
   */
  static final List<String> MQTT_KEYS =
      List.of(
          "broker",
          "group",
          "edge-node",
          "format",
          "version",
          "client-id",
          "keep-alive",
          "username",
          "password-file",
          "tls",
          "publish",
          "interval",
          "buffer",
          "primary-host",
          "json",
          "writes",
          "write-max-age");

  /** The keys of the block {@code ethernet-ip}, which are here for the same reason. */
  static final List<String> ETHERNET_IP_KEYS =
      List.of(
          "address",
          "vendor-id",
          "product-code",
          "product-name",
          "serial-number",
          "scanners",
          "windows");

  private static final String ADD_NETWORK =
      "add one, like networks.line1 { address = 192.168.250.10 }";

  private ConfigLoader() {}

  /**
   * Reads a HOCON file, those that it includes, and the page's tags in its data folder. It touches
   * no network and writes nothing.
   *
   * @throws InvalidConfigException if a file cannot be read or has errors
   */
  public static GatewayConfig load(Path file) throws InvalidConfigException {
    return new Loading(() -> TextFile.read(file), file, true, null).config();
  }

  /**
   * Reads a file as {@link #load} does, for a gateway that runs from this data folder. The page's
   * tags come from there, even if {@code data-dir} names another by now.
   */
  @Internal
  public static GatewayConfig reload(Path file, Path dataDir) throws InvalidConfigException {
    return new Loading(() -> TextFile.read(file), file, true, dataDir).config();
  }

  /**
   * Reads text as if it were the content of {@code file}. That file need not exist: its name is
   * used in errors, and relative paths and includes start at its folder.
   *
   * @throws InvalidConfigException if the text has errors, or an included file cannot be read
   */
  public static GatewayConfig parse(String text, Path file) throws InvalidConfigException {
    return new Loading(() -> text, file, true, null).config();
  }

  /**
   * Returns the scope for each network's tags, by the network's name. The tags themselves are not
   * read, since the file that holds them may be the one that an import is about to make or mend.
   */
  static Map<String, TagScope> scopes(Path file) throws InvalidConfigException {
    Loading loading = new Loading(() -> TextFile.read(file), file, false, null);
    loading.config();
    return loading.reader.scopes();
  }

  /** Returns the messages of the errors that a text would have as the page's file of a network. */
  static Set<String> errorsOfPage(Path file, String network, String text) {
    TagOrigins origins =
        new Loading(() -> TextFile.read(file), file, true, null).reader.origins().get(network);
    Problems problems = new Problems();
    try {
      if (origins != null) {
        origins.withPage(text, file, problems);
      }
    } catch (UnreadableException e) {
      problems.error(e);
    }
    return problems.errorEntries().stream()
        .map(Problems.Entry::message)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Parses a file with its includes, and tells {@code included} of each of them. */
  static Section root(
      String text, Path file, boolean withTags, Consumer<Path> included, Problems problems) {
    Hocon.Rules rules =
        new Hocon.Rules(ServerReader.DEFAULT_LISTS, path -> withTags || !isInTags(path), included);
    return new Section(
        Hocon.read(text, file, problems, rules), new Place(file.toString(), 1), "", problems);
  }

  /** Returns the absolute path of the data folder. An error in its key leaves the default. */
  static Path dataDir(Section root, Path file) {
    Path folder = root.get("data-dir", ConfigLoader::folder).orElse(Path.of("data"));
    return file.toAbsolutePath().resolveSibling(folder).normalize();
  }

  private static boolean isInTags(List<String> path) {
    return path.size() >= 3 && path.get(0).equals("networks") && path.get(2).equals("tags");
  }

  /** One reading of a configuration, whose networks' tags can be had even after errors. */
  private static final class Loading {
    private final Problems problems = new Problems();
    private final NetworkReader reader;
    private @Nullable GatewayConfig config;

    Loading(Supplier<String> text, Path file, boolean withTags, @Nullable Path dataDirInUse) {
      reader = new NetworkReader(problems, withTags);
      try {
        Set<Path> included = new HashSet<>();
        Section root = root(text.get(), file, withTags, included::add, problems);
        Function<Path, PageFile> page =
            dataDir ->
                new PageFile(
                    dataDirInUse == null ? dataDir : dataDirInUse,
                    Sources.of(file, included),
                    problems);
        config = validate(root, file, page, reader, problems);
      } catch (UnreadableException e) {
        problems.error(e);
      }
    }

    GatewayConfig config() throws InvalidConfigException {
      if (config == null || problems.hasErrors()) {
        throw new InvalidConfigException(problems.errors());
      }
      return config;
    }
  }

  private static GatewayConfig validate(
      Section root,
      Path file,
      Function<Path, PageFile> pageIn,
      NetworkReader reader,
      Problems problems) {
    boolean complete = !problems.hasErrors();
    if (isTagMap(root)) {
      throw new UnreadableException(
          new Place(file.toString(), 0),
          "this file has tags but no network; name the configuration that includes it in its tags block");
    }
    reader.allow(
        root,
        KEYS,
        NetworkReader.KEYS,
        "move it into a network's block, like networks.line1 { ... }");
    if (complete) {
      root.require("networks", ADD_NETWORK);
    }
    Path dataDir = dataDir(root, file);
    PageFile page = pageIn.apply(dataDir);
    // A block named history, mqtt or ethernet-ip that only serves substitutions is older than these
    // features, and stays the user's own.
    Section adapterKeys =
        root.isUsersOwn("ethernet-ip", ETHERNET_IP_KEYS)
            ? null
            : root.section("ethernet-ip").orElse(null);
    EthernetIpReader adapter =
        adapterKeys == null ? null : new EthernetIpReader(adapterKeys, networkNames(root));
    Reserver reserver = adapter == null ? Reserver.NONE : adapter;
    List<NetworkConfig> networks =
        root.section("networks")
            .map(section -> networks(section, reader, page, reserver, problems))
            .orElse(List.of());
    Optional<Section> opcuaKeys = root.section("opcua");
    Optional<Section> webKeys = root.section("web");
    OpcUaSettings opcua = opcuaKeys.map(ServerReader::opcua).orElse(OpcUaSettings.DEFAULTS);
    WebSettings web =
        webKeys.map(keys -> ServerReader.web(keys, file)).orElse(WebSettings.DEFAULTS);
    if (ServerReader.collide(opcua, web)) {
      webKeys
          .filter(keys -> keys.has("port"))
          .or(() -> opcuaKeys)
          .orElse(root)
          .error(
              "port", "OPC UA and the status page both have port " + web.port() + "; change one");
    }
    HistorySettings history =
        root.isUsersOwn("history", HistoryReader.KEYS)
            ? HistorySettings.DEFAULTS
            : root.section("history").map(HistoryReader::read).orElse(HistorySettings.DEFAULTS);
    Optional<MqttSettings> mqtt =
        root.has("mqtt") && !root.isUsersOwn("mqtt", MQTT_KEYS)
            ? root.section("mqtt")
                .flatMap(
                    keys -> MqttReader.read(keys, file, problems.hasErrors() ? null : networks))
            : Optional.empty();
    page.warnOfUnread(reader.origins().keySet());
    return new GatewayConfig(
        networks,
        opcua,
        web,
        dataDir,
        problems.warnings(),
        history,
        mqtt,
        adapter == null ? Optional.empty() : adapter.settings());
  }

  /**
   * Returns whether the file holds only tags, as the output of {@code tags import} does. It then
   * gets one error, and not an unknown key for each tag.
   */
  private static boolean isTagMap(Section root) {
    List<String> keys = new ArrayList<>();
    root.block().forEach((key, field) -> keys.add(key));
    return keys.stream()
            .noneMatch(
                key -> NetworkReader.KEYS.contains(key) || Spelling.nearest(key, KEYS).isPresent())
        && TagTree.holdsTag(root.block());
  }

  private static List<String> networkNames(Section root) {
    List<String> names = new ArrayList<>();
    Field networks = root.block().get("networks");
    if (networks != null && networks.value() instanceof Block block) {
      block.forEach((name, field) -> names.add(name));
    }
    return names;
  }

  private static List<NetworkConfig> networks(
      Section keys, NetworkReader reader, PageFile page, Reserver reserver, Problems problems) {
    List<NetworkConfig> networks = new ArrayList<>();
    keys.block()
        .forEach(
            (name, field) -> {
              NodeIdNames.fault(name, 1).ifPresent(fault -> keys.error(name, fault));
              if (field.value() instanceof Value.Text) {
                keys.error(
                    name,
                    name
                        + " is not in a network; put it in a named block, like networks.line1 { ... }");
              } else {
                keys.section(name)
                    .flatMap(section -> reader.read(name, section, page, reserver))
                    .ifPresent(networks::add);
              }
            });
    if (networks.isEmpty() && !problems.hasErrors()) {
      keys.error("", "there is no network; " + ADD_NETWORK);
    }
    return networks;
  }

  private static Path folder(String text) {
    if (text.isBlank()) {
      throw new IllegalArgumentException("is empty; name a folder, like data");
    }
    Path folder = Hocon.path(text);
    if (!folder.isAbsolute() && text.matches("[A-Za-z]:.*|~/.*")) {
      throw new IllegalArgumentException(
          "is no whole path on this machine; give one, or a path from this file's folder");
    }
    return folder;
  }
}
