package flnet.gateway.app.service;

import flnet.gateway.app.config.ConfigLoader;
import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.app.config.InvalidConfigException;
import flnet.gateway.app.config.NetworkConfig;
import flnet.gateway.app.control.ReloadReport;
import flnet.gateway.app.control.UnstoredTags;
import flnet.gateway.app.pagetags.TagEditor;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.transport.NetworkSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the configuration file again, and gives each running network its new tags. */
final class TagReload {
  private static final Logger LOG = LoggerFactory.getLogger(TagReload.class);

  private final GatewayConfig started;
  private final Optional<Path> file;
  private final List<TagEditor> editors;

  TagReload(GatewayConfig started, Optional<Path> file, List<TagService> services) {
    this.started = started;
    this.file = file;
    // The editors lock this object, so that no change on the page falls into a reload.
    editors =
        services.stream()
            .map(
                service -> {
                  NetworkConfig network =
                      started.network(service.network().settings().name()).orElseThrow();
                  return new TagEditor(service, network.origins(), started.dataDir(), this);
                })
            .toList();
  }

  /** Returns what changes each network's tags between reloads. */
  List<TagEditor> editors() {
    return editors;
  }

  /** Reloads the tags, and logs what changed or why nothing did. */
  synchronized ReloadReport run() {
    if (file.isEmpty()) {
      return refused(List.of("This gateway was started without a configuration file"));
    }
    GatewayConfig next;
    try {
      next = ConfigLoader.reload(file.get(), started.dataDir());
    } catch (InvalidConfigException e) {
      return refused(e.errors());
    }

    List<String> notes = new ArrayList<>(next.warnings());
    notes.addAll(needingRestart(next));
    List<String> done = new ArrayList<>();
    for (TagEditor editor : editors) {
      TagService service = editor.service();
      NetworkSettings running = service.network().settings();
      NetworkConfig network = next.network(running.name()).orElse(null);
      if (network == null) {
        notes.add(restart("networks." + running.name() + " was removed"));
      } else if (!takesSameTags(running.node(), network.settings().node())) {
        notes.add(
            restart(
                    whatDiffers(running.node(), network.settings().node())
                        + running.name()
                        + " changed")
                + "; until then it keeps its old tags too");
      } else {
        if (!running.equals(network.settings())) {
          notes.add(restart("The settings of networks." + running.name() + " changed"));
        }
        TagMap.Change change = editor.run(network.origins());
        done.add(describe(running.name(), change));
        List<Tag> unstored =
            service.unstoredTags().stream().filter(tag -> !change.before().contains(tag)).toList();
        if (!unstored.isEmpty()) {
          notes.add(
              running.name()
                  + ": "
                  + UnstoredTags.describe(unstored)
                  + " A stored value does not follow its tag to another name, address or type.");
        }
      }
    }
    notes.forEach(note -> LOG.warn("{}", note));
    done.forEach(line -> LOG.info("{}", line));
    return new ReloadReport(List.of(), notes, done);
  }

  /**
   * Returns whether the node, the mode, the areas, the slaves and the reserved words are unchanged.
   * New tags were checked against the new values of those, so they must not run under the old ones.
   */
  private static boolean takesSameTags(NodeSettings running, NodeSettings next) {
    return running.node() == next.node()
        && running.monitor() == next.monitor()
        && running.area1().equals(next.area1())
        && running.area2().equals(next.area2())
        && running.slaves().equals(next.slaves())
        && running.reserved().equals(next.reserved());
  }

  private static String whatDiffers(NodeSettings running, NodeSettings next) {
    if (!running.slaves().equals(next.slaves())) {
      return "The slaves of networks.";
    }
    return running.reserved().equals(next.reserved())
        ? "The node, mode or areas of networks."
        : "The outputs of ethernet-ip on networks.";
  }

  private List<String> needingRestart(GatewayConfig next) {
    List<String> notes = new ArrayList<>();
    if (!next.opcua().equals(started.opcua())) {
      notes.add(restart("opcua changed"));
    }
    if (!next.web().equals(started.web())) {
      notes.add(restart("web changed"));
    }
    if (!next.history().equals(started.history())) {
      notes.add(restart("history changed"));
    }
    if (!next.mqtt().equals(started.mqtt())) {
      notes.add(restart("mqtt changed"));
    }
    if (!next.ethernetIp().equals(started.ethernetIp())) {
      notes.add(restart("ethernet-ip changed"));
    }
    if (!next.dataDir().equals(started.dataDir())) {
      notes.add(
          restart("data-dir changed")
              + "; move the folder's content before that, since it holds the users, the certificates and the page's tags");
    }
    for (NetworkConfig network : next.networks()) {
      if (started.network(network.name()).isEmpty()) {
        notes.add(restart("networks." + network.name() + " was added"));
      }
    }
    return notes;
  }

  private static String restart(String what) {
    return what + ", which needs a restart";
  }

  private static String describe(String network, TagMap.Change change) {
    return String.format(
        Locale.ROOT,
        "Reloaded the tags of %s: %d added, %d changed, %d removed",
        network,
        change.added().size(),
        change.changed().size(),
        change.removed().size());
  }

  private static ReloadReport refused(List<String> reasons) {
    reasons.forEach(line -> LOG.error("{}", line));
    LOG.error("Nothing was reloaded; the gateway goes on as it was");
    return new ReloadReport(reasons, List.of(), List.of());
  }
}
