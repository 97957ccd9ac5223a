package flnet.gateway.opcua.space.request;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.AccessException;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.security.Caller;
import flnet.gateway.opcua.space.event.ConditionRefresh;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Method;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.Refusal;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.UaType;
import flnet.gateway.opcua.space.tree.LastError;
import flnet.gateway.opcua.space.tree.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.CallContext;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One Call request. Its methods run one after the other, in the order given. */
@Internal
public final class CallOperation {
  private static final Logger LOG = LoggerFactory.getLogger(CallOperation.class);

  /** A result that carries its reason past Milo, which drops a Call's diagnostics. */
  private static final class Refused extends CallMethodResult {
    private final Refusal refusal;

    Refused(Refusal refusal, StatusCode... inputResults) {
      super(refusal.status(), inputResults, new DiagnosticInfo[0], new Variant[0]);
      this.refusal = refusal;
    }
  }

  private final Tree tree;
  private final CallContext context;
  private final Caller caller;
  private final Waiting.Place place;

  private CallOperation(Tree tree, CallContext context, Waiting.Place place) {
    this.tree = tree;
    this.context = context;
    caller = Caller.of(context);
    this.place = place;
  }

  public static List<CallMethodResult> run(
      Tree tree, Waiting waiting, CallContext context, List<CallMethodRequest> calls) {
    try (Waiting.Place place = waiting.enter(context, Waiting.Purpose.CALL)) {
      CallOperation operation = new CallOperation(tree, context, place);
      return calls.stream().map(operation::call).toList();
    } catch (Refusal busy) {
      return Collections.nCopies(calls.size(), new Refused(busy));
    }
  }

  public static CallResponse withDiagnostics(CallResponse response) {
    List<CallMethodResult> results = Lists.ofNullable(response.getResults());
    if (results.stream().noneMatch(Refused.class::isInstance)) {
      return response;
    }
    return new CallResponse(
        response.getResponseHeader(),
        response.getResults(),
        results.stream()
            .map(
                result ->
                    result instanceof Refused refused
                        ? refused.refusal.diagnostic()
                        : DiagnosticInfo.NULL_VALUE)
            .toArray(DiagnosticInfo[]::new));
  }

  private CallMethodResult call(CallMethodRequest call) {
    try {
      if (ConditionRefresh.isNamedBy(call)) {
        ConditionRefresh.call(context.getSession().orElseThrow(), call);
        return succeeded(new Variant[0]);
      }
      Tree.Found object = tree.require(call.getObjectId());
      Method method = method(object.entry(), call);
      caller.actor().require(method.role());
      CallMethodResult result = attempt(object, method, call);
      if (object.entry().child(LastError.NAME) instanceof LastError last) {
        last.set(result instanceof Refused refused ? refused.refusal.reason() : "");
      }
      return result;
    } catch (Refusal | AccessException refusal) {
      return new Refused(Refusal.of(refusal));
    }
  }

  /**
   * Finds the method that a call names, by its NodeId on the object, on the object's type or in the
   * standard.
   */
  private static Method method(Entry object, CallMethodRequest call) {
    String path = String.valueOf(Names.path(call.getMethodId()));
    String name = path.substring(path.lastIndexOf('/') + 1);
    if (object.child(name) instanceof Method method
        && (call.getMethodId().equals(Names.child(call.getObjectId(), name))
            || call.getMethodId().equals(Names.child(object.typeDefinition(), name)))) {
      return method;
    }
    for (Entry child : object.children()) {
      if (child instanceof Method method && call.getMethodId().equals(method.standardId())) {
        return method;
      }
    }
    throw new Refusal(StatusCodes.Bad_MethodInvalid, "The object has no such method");
  }

  private CallMethodResult attempt(Tree.Found object, Method method, CallMethodRequest call) {
    if (method.sends() && object.monitorMode()) {
      return new Refused(new Refusal(StatusCodes.Bad_NotExecutable, TagService.MONITOR_MODE));
    }
    List<Variant> given = Lists.ofNullable(call.getInputArguments());
    List<Method.Parameter> inputs = method.inputs();
    if (given.size() != inputs.size()) {
      return new Refused(
          new Refusal(
              given.size() < inputs.size()
                  ? StatusCodes.Bad_ArgumentsMissing
                  : StatusCodes.Bad_TooManyArguments,
              method.name() + " takes " + inputs.stream().map(Method.Parameter::name).toList()));
    }
    List<Object> values = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    StatusCode[] checks = new StatusCode[inputs.size()];
    for (int i = 0; i < checks.length; i++) {
      try {
        values.add(unwrap(inputs.get(i).shape(), given.get(i)));
        checks[i] = StatusCode.GOOD;
      } catch (Refusal refusal) {
        faults.add(inputs.get(i).name() + ": " + refusal.reason());
        checks[i] = refusal.status();
      }
    }
    return faults.isEmpty()
        ? invoke(object.service(), method, new Method.Inputs(values, caller.actor()))
        : new Refused(
            new Refusal(StatusCodes.Bad_InvalidArgument, String.join(". ", faults)), checks);
  }

  /**
   * Unwraps an argument. A null ByteString or LocalizedText counts as empty, since clients send it
   * that way.
   */
  private static Object unwrap(Shape shape, Variant given) {
    if (given.isNull() && shape.type() == UaType.LOCALIZED_TEXT) {
      return LocalizedText.NULL_VALUE;
    }
    return given.isNull() && shape.type() == UaType.BYTE_STRING
        ? ByteString.NULL_VALUE
        : shape.unwrap(given);
  }

  private CallMethodResult invoke(TagService service, Method method, Method.Inputs inputs) {
    if (place.expired()) {
      return new Refused(
          new Refusal(
              StatusCodes.Bad_ResourceUnavailable,
              "The calls before it used up the request's time; nothing was sent"));
    }
    try {
      List<Object> values = place.await(method.body().run(service, inputs));
      Variant[] outputs = new Variant[values.size()];
      Arrays.setAll(outputs, i -> method.outputs().get(i).shape().variant(values.get(i)));
      return succeeded(outputs);
    } catch (IllegalArgumentException e) {
      return new Refused(
          new Refusal(StatusCodes.Bad_InvalidArgument, String.valueOf(e.getMessage())));
    } catch (Refusal refusal) {
      if (method.sends()) {
        LOG.warn(
            "{}: {} failed: {}",
            service.network().settings().name(),
            method.name(),
            refusal.reason());
      }
      return new Refused(refusal);
    }
  }

  private static CallMethodResult succeeded(Variant[] outputs) {
    return new CallMethodResult(StatusCode.GOOD, new StatusCode[0], new DiagnosticInfo[0], outputs);
  }
}
