package flnet.gateway.app.scan;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import flnet.gateway.app.assumptions.Heard;
import flnet.gateway.app.assumptions.Result;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.SeenSlave;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import java.util.List;
import java.util.function.Function;

/** A scan's result, for scripts. Keys may be added; {@code version} changes if one is changed. */
final class ScanJson {
  private static final int VERSION = 1;
  private static final Gson GSON =
      new GsonBuilder().setPrettyPrinting().serializeNulls().disableHtmlEscaping().create();

  private ScanJson() {}

  static String of(Survey survey) {
    JsonObject json = new JsonObject();
    json.addProperty("version", VERSION);
    json.addProperty("address", survey.address().getHostAddress());
    json.addProperty("frames", survey.frames());
    json.add("nodes", array(survey.nodes(), ScanJson::node));
    json.add("slaves", array(survey.slaves(), ScanJson::slave));
    RingStatus ring = survey.ring();
    json.add(
        "refreshCycleMillis", ring.maxRefreshCycleMillis() == 0 ? JsonNull.INSTANCE : cycle(ring));
    json.add("area1", array(survey.map(Area.ONE), ScanJson::stretch));
    json.add("area2", array(survey.map(Area.TWO), ScanJson::stretch));
    json.add("conflicts", GSON.toJsonTree(Conflicts.of(survey)));
    json.add("unheardNodes", GSON.toJsonTree(survey.assessment().unheardNodes()));
    TurnLimit limit = TurnLimit.of(survey);
    json.add("turn", GSON.toJsonTree(limit));
    json.add("warnings", GSON.toJsonTree(limit.warning().stream().toList()));
    json.add("assumptions", array(survey.assessment().results(), ScanJson::result));
    json.add("objections", GSON.toJsonTree(survey.assessment().objections()));
    json.add(
        "proposal", survey.nodes().isEmpty() ? JsonNull.INSTANCE : proposal(Proposal.of(survey)));
    return GSON.toJson(json);
  }

  private static JsonObject node(NodeEntry node) {
    JsonObject json = new JsonObject();
    json.addProperty("node", node.node());
    json.addProperty("participating", node.participating());
    json.addProperty("name", node.identity().name());
    json.addProperty("vendor", node.identity().vendor());
    json.addProperty("model", node.identity().model());
    json.add("area1", words(node.area1()));
    json.add("area2", words(node.area2()));
    json.addProperty("running", node.status().running());
    json.addProperty("warning", node.status().warning());
    json.addProperty("alarm", node.status().alarm());
    json.addProperty("errorCode", node.status().errorCode());
    json.addProperty("dataValid", node.link().dataValid());
    json.addProperty("upperLayerError", node.link().upperLayerError());
    json.addProperty("addressOverlap", node.link().overlap());
    json.addProperty("tokenWatchdogMillis", node.tokenWatchdogMillis());
    json.addProperty("minFrameIntervalMicros", node.minFrameIntervalMicros());
    json.addProperty("tokenMode", node.tokenMode());
    return json;
  }

  private static JsonObject slave(SeenSlave slave) {
    JsonObject json = new JsonObject();
    Allocation at = slave.allocation();
    json.addProperty("node", slave.node());
    json.addProperty("mode", at.flexible() ? "flexible" : "fixed");
    json.add("type", GSON.toJsonTree(slave.type()));
    json.addProperty("state", slave.state().label());
    json.addProperty("master", slave.master() == 0 ? null : slave.master());
    json.add("inputData", region(at.inputs()));
    json.add("inputStatus", region(at.inputStatus()));
    json.add("outputData", region(at.outputs()));
    json.add("outputStatus", region(at.outputStatus()));
    json.addProperty("configuration", WatchBlock.of(slave).orElse(null));
    return json;
  }

  private static JsonElement region(Region region) {
    JsonObject json = words(region.range());
    json.addProperty("area", region.area().number());
    return region.sizeWords() == 0 ? JsonNull.INSTANCE : json;
  }

  private static JsonObject result(Result result) {
    JsonObject json = new JsonObject();
    json.addProperty("id", result.assumption().id());
    json.addProperty("text", result.assumption().text());
    json.addProperty("verdict", result.verdict().word());
    json.add("nodes", GSON.toJsonTree(result.nodes()));
    json.addProperty("detail", result.detail());
    Heard evidence = result.evidence();
    json.add("frame", evidence == null ? JsonNull.INSTANCE : frame(evidence));
    return json;
  }

  private static JsonObject frame(Heard heard) {
    JsonObject json = new JsonObject();
    json.addProperty("number", heard.number());
    json.addProperty("time", heard.time().toString());
    json.addProperty("hex", heard.hex());
    return json;
  }

  private static JsonObject cycle(RingStatus ring) {
    JsonObject json = new JsonObject();
    json.addProperty("last", ring.refreshCycleMillis());
    json.addProperty("min", ring.minRefreshCycleMillis());
    json.addProperty("max", ring.maxRefreshCycleMillis());
    return json;
  }

  private static JsonObject stretch(Survey.Stretch stretch) {
    JsonObject json = words(stretch.words());
    json.add("nodes", GSON.toJsonTree(stretch.nodes()));
    if (stretch.slave() != 0) {
      json.addProperty("slave", stretch.slave());
    }
    return json;
  }

  private static JsonObject proposal(Proposal proposal) {
    JsonObject json = new JsonObject();
    json.addProperty("address", proposal.address());
    json.addProperty("node", proposal.node());
    json.addProperty("mode", proposal.monitor() ? "monitor" : "member");
    json.add("area1", words(proposal.area1()));
    json.add("area2", words(proposal.area2()));
    json.addProperty("configuration", proposal.configuration());
    return json;
  }

  private static JsonObject words(WordRange range) {
    JsonObject json = new JsonObject();
    json.addProperty("start", range.start());
    json.addProperty("size", range.size());
    return json;
  }

  private static <T> JsonArray array(List<T> items, Function<T, JsonObject> form) {
    JsonArray array = new JsonArray();
    items.forEach(item -> array.add(form.apply(item)));
    return array;
  }
}
