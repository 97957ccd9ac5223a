package flnet.gateway.enip.object;

import flnet.gateway.core.Internal;
import flnet.gateway.enip.connection.Peer;
import flnet.gateway.enip.wire.Bytes;
import flnet.gateway.enip.wire.RefusalException;
import flnet.gateway.enip.wire.Reply;
import flnet.gateway.enip.wire.Request;
import flnet.gateway.enip.wire.Status;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Message Router object, class 0x02. It gives each request to the object that its path names.
 */
@Internal
public final class Router implements CipObject {
  private final Map<Integer, CipObject> objects = new TreeMap<>();

  public Router(
      IdentityObject identity,
      AssemblyObject assemblies,
      ManagerObject manager,
      TcpIpObject tcpIp,
      LinkObject link) {
    Stream.of(identity, this, assemblies, manager, tcpIp, link)
        .forEach(object -> objects.put(object.classCode(), object));
  }

  /**
   * Carries out a message. The future never fails, and is complete already unless the message sets
   * an output.
   *
   * @param udpPort where the scanner wants unicast inputs; 0 if the message came on a class 3
   *     connection
   */
  public CompletableFuture<Reply> route(byte[] message, Peer peer, int udpPort) {
    try {
      Request request = Request.read(message);
      CipObject object = objects.get(request.classCode());
      if (object == null
          || (request.instance() == 0
              ? object.needsInstance(request)
              : !object.instances().contains(request.instance()))) {
        throw new RefusalException(Status.NO_SUCH_OBJECT);
      }
      if (request.service() == Request.GET_ATTRIBUTE_SINGLE) {
        // Data after the path is ignored, since some clients pad it.
        Bytes value =
            request.instance() == 0
                ? ofClass(object, request.attribute())
                : object.get(request.instance(), request.attribute());
        return CompletableFuture.completedFuture(
            value == null ? Reply.of(Status.NO_SUCH_ATTRIBUTE) : Reply.of(value));
      }
      if (request.instance() == 0) {
        throw new RefusalException(Status.NO_SUCH_SERVICE);
      }
      Call call = new Call(request, peer, udpPort);
      return request.service() == Request.SET_ATTRIBUTE_SINGLE
          ? object.set(call).thenApply(Reply::of)
          : CompletableFuture.completedFuture(object.serve(call));
    } catch (RefusalException e) {
      return CompletableFuture.completedFuture(e.reply(Bytes.NONE));
    }
  }

  @Override
  public int classCode() {
    return 0x02;
  }

  @Override
  public int revision() {
    return 1;
  }

  /** Attribute 1 lists the classes. */
  @Override
  public @Nullable Bytes get(int instance, int attribute) {
    if (attribute != 1) {
      return null;
    }
    Bytes list = new Bytes().u16(objects.size());
    objects.keySet().forEach(list::u16);
    return list;
  }

  /** A class has its revision, its highest instance and its number of instances. */
  private static @Nullable Bytes ofClass(CipObject object, int attribute) {
    return switch (attribute) {
      case 1 -> new Bytes().u16(object.revision());
      case 2 -> new Bytes().u16(Collections.max(object.instances()));
      case 3 -> new Bytes().u16(object.instances().size());
      default -> null;
    };
  }
}
