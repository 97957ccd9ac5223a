package flnet.gateway.opcua.space.tree;

import static flnet.gateway.opcua.space.model.UaType.BOOLEAN;
import static flnet.gateway.opcua.space.model.UaType.BYTE_STRING;
import static flnet.gateway.opcua.space.model.UaType.STRING;
import static flnet.gateway.opcua.space.model.UaType.UINT16;
import static flnet.gateway.opcua.space.model.UaType.UINT32;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.WriteRules;
import flnet.gateway.core.message.MessageClient;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.NodeLog;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.Profile;
import flnet.gateway.core.wire.VendorKey;
import flnet.gateway.core.wire.WordRange;
import flnet.gateway.opcua.space.model.Field;
import flnet.gateway.opcua.space.model.Method;
import flnet.gateway.opcua.space.model.Method.Inputs;
import flnet.gateway.opcua.space.model.Method.Parameter;
import flnet.gateway.opcua.space.model.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The message services as methods, to one node or to all. */
@Internal
public final class MessageMethods {
  private static final Parameter ADDRESS =
      new Parameter("Address", UINT32, "In the node's virtual address space");
  private static final Parameter COUNT = new Parameter("Count", UINT16, "How many, 1 or more");
  private static final Parameter WORDS = new Parameter("Words", Shape.array(UINT16), "The block");
  private static final Parameter BYTES = new Parameter("Bytes", BYTE_STRING, "The block");
  private static final Parameter DATA = new Parameter("Data", BYTE_STRING, "Up to 1024 bytes");
  private static final Parameter RESPONSE =
      new Parameter("Response", BYTE_STRING, "The data that the node answered with");

  static final List<Method> BROADCAST = new MessageMethods(MessageClient.BROADCAST).broadcastable();

  private final int node;

  private MessageMethods(int node) {
    this.node = node;
  }

  public static List<Method> to(int node) {
    MessageMethods methods = new MessageMethods(node);
    return Stream.of(
            methods.blocks(), methods.queries(), methods.commands(), methods.broadcastable())
        .flatMap(List::stream)
        .toList();
  }

  private List<Method> blocks() {
    return List.of(
        query(
            "ReadWords",
            "Reads a word block",
            List.of(ADDRESS, COUNT),
            List.of(WORDS),
            (to, in) ->
                to.readWords(node, in.address(0), in.number(1)).thenApply(MessageMethods::one)),
        command(
            "WriteWords",
            "Writes a word block",
            List.of(ADDRESS, WORDS),
            (to, in) -> to.writeWords(node, in.address(0), in.words(1))),
        query(
            "ReadBytes",
            "Reads a byte block",
            List.of(ADDRESS, COUNT),
            List.of(BYTES),
            (to, in) ->
                to.readBytes(node, in.address(0), in.number(1)).thenApply(MessageMethods::one)),
        command(
            "WriteBytes",
            "Writes a byte block",
            List.of(ADDRESS, BYTES),
            (to, in) -> to.writeBytes(node, in.address(0), in.bytes(1))));
  }

  private List<Method> queries() {
    List<Parameter> profile =
        List.of(
            new Parameter("Names", Shape.array(STRING), "The entries' names, in the order sent"),
            new Parameter("Values", Shape.array(STRING), "Each entry's value, as text"),
            new Parameter("Encoded", BYTE_STRING, "The profile as sent, in BER"));
    List<Parameter> log =
        List.of(
            new Parameter("Names", Shape.array(STRING), "The counters, named as in Self/Log"),
            new Parameter("Counts", Shape.array(UINT32), "Each counter's value"),
            new Parameter("Members", Shape.array(UINT16), "The nodes that it sees in the ring"),
            new Parameter("Encoded", BYTE_STRING, "All 512 bytes, with the vendor's part"));
    return List.of(
        query(
            "Echo",
            "Has the node send the data back",
            List.of(DATA),
            List.of(RESPONSE),
            (to, in) -> to.echo(node, in.bytes(0)).thenApply(MessageMethods::one)),
        query(
            "ReadNetworkParameters",
            "Reads the node's settings, state and cycle times",
            List.of(),
            Fields.PARAMETERS.stream().map(Parameter::new).toList(),
            (to, in) -> to.readParameters(node).thenApply(read -> values(Fields.PARAMETERS, read))),
        query(
            "ReadProfile",
            "Reads the device profile",
            List.of(),
            profile,
            (to, in) -> to.readProfile(node).thenApply(MessageMethods::profile)),
        query(
            "ReadLog",
            "Reads the node's counters",
            List.of(),
            log,
            (to, in) -> to.readLog(node).thenApply(MessageMethods::log)));
  }

  private List<Method> commands() {
    List<Parameter> change = new ArrayList<>();
    change.add(new Parameter("SetAreas", BOOLEAN, "Whether to set the next four"));
    Fields.range(Area.ONE).forEach(field -> change.add(new Parameter(field)));
    Fields.range(Area.TWO).forEach(field -> change.add(new Parameter(field)));
    change.add(new Parameter("SetName", BOOLEAN, "Whether to set the name"));
    change.add(new Parameter("Name", STRING, "Up to 10 ASCII characters"));
    return List.of(
        command(
            "WriteNetworkParameters",
            "Sets the node's areas, its name or both; new areas make it join again",
            change,
            (to, in) -> to.writeParameters(node, parameterChange(in))),
        command("Start", "Puts the node's device in RUN", List.of(), (to, in) -> to.start(node)),
        command("Stop", "Puts the node's device in STOP", List.of(), (to, in) -> to.stop(node)));
  }

  private List<Method> broadcastable() {
    boolean all = node == MessageClient.BROADCAST;
    String whom = all ? "every other node" : "the node";
    Parameter code = new Parameter("Tcd", UINT16, "The transaction code, 10000 to 59999");
    List<Parameter> vendor =
        List.of(
            new Parameter("Vendor", STRING, "Up to 10 ASCII characters"),
            new Parameter("Subcode", BYTE_STRING, "Up to 6 bytes"),
            DATA);
    return List.of(
        command(
            "ClearLog", "Clears the counters of " + whom, List.of(), (to, in) -> to.clearLog(node)),
        command(
            "SendTransparent",
            "Sends a transparent message to " + whom,
            List.of(code, DATA),
            (to, in) -> to.sendTransparent(node, in.number(0), in.bytes(1))),
        changing(
            "SendVendorMessage",
            "Sends a vendor message to " + whom,
            vendor,
            all ? List.of() : List.of(RESPONSE),
            (to, in) ->
                to.sendVendorMessage(node, new VendorKey(in.text(0), in.bytes(1)), in.bytes(2))
                    .thenApply(response -> all ? List.of() : one(response))));
  }

  private interface Request<T> {
    CompletableFuture<T> send(MessageClient to, Inputs in);
  }

  private static Method query(
      String name,
      String description,
      List<Parameter> inputs,
      List<Parameter> outputs,
      Request<List<Object>> request) {
    return new Method(
        name,
        description,
        WriteRules.TO_ASK,
        true,
        inputs,
        outputs,
        (service, in) -> request.send(service.network().messages().urgent(), in));
  }

  private Method command(
      String name, String description, List<Parameter> inputs, Request<Void> request) {
    return changing(
        name,
        description,
        inputs,
        List.of(),
        (to, in) -> request.send(to, in).thenApply(done -> List.of()));
  }

  /**
   * Makes an engineer's method that may change a node. Whatever the outcome, the cached values of
   * that node's message tags are then invalidated. A broadcast invalidates none.
   */
  private Method changing(
      String name,
      String description,
      List<Parameter> inputs,
      List<Parameter> outputs,
      Request<List<Object>> request) {
    return new Method(
        name,
        description,
        WriteRules.TO_COMMAND,
        true,
        inputs,
        outputs,
        (service, in) ->
            request
                .send(service.network().messages(), in)
                .whenComplete(
                    (result, failure) -> {
                      if (node != MessageClient.BROADCAST) {
                        service.invalidate(node);
                      }
                    }));
  }

  private static ParameterChange parameterChange(Inputs in) {
    return new ParameterChange(
        in.flag(0),
        new WordRange(in.number(1), in.number(2)),
        new WordRange(in.number(3), in.number(4)),
        in.flag(5),
        in.text(6));
  }

  private static List<Object> one(Object output) {
    return List.of(output);
  }

  private static <T> List<Object> values(List<Field<T>> fields, T table) {
    return fields.stream().map(field -> field.get().apply(table)).toList();
  }

  private static List<Object> profile(Profile profile) {
    return List.of(
        profile.entries().stream().map(Profile.Entry::name).toList(),
        profile.entries().stream().map(Profile.Entry::value).toList(),
        profile.encoded());
  }

  private static List<Object> log(NodeLog log) {
    return List.of(
        Fields.LOG.stream().map(Field::name).toList(),
        values(Fields.LOG, log),
        log.members().stream().boxed().toList(),
        log.encode());
  }
}
