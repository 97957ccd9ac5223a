package flnet.gateway.enip.object;

import flnet.gateway.core.Internal;
import flnet.gateway.enip.window.Assemblies;
import flnet.gateway.enip.window.InputAssembly;
import flnet.gateway.enip.window.OutputAssembly;
import flnet.gateway.enip.wire.Bytes;
import flnet.gateway.enip.wire.Request;
import flnet.gateway.enip.wire.Status;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The Assembly object, class 0x04. Attribute 3 of an instance is its data, and attribute 4 its
 * size.
 */
@Internal
public final class AssemblyObject implements CipObject {
  private static final int DATA = 3;
  private static final int SIZE = 4;

  private final Assemblies assemblies;
  private final List<Integer> instances;

  public AssemblyObject(Assemblies assemblies) {
    this.assemblies = assemblies;
    instances = assemblies.numbers();
  }

  @Override
  public int classCode() {
    return 0x04;
  }

  @Override
  public int revision() {
    return 2;
  }

  @Override
  public List<Integer> instances() {
    return instances;
  }

  @Override
  public @Nullable Bytes get(int instance, int attribute) {
    return switch (attribute) {
      case DATA -> new Bytes().add(data(instance));
      case SIZE -> new Bytes().u16(data(instance).length);
      default -> null;
    };
  }

  @Override
  public CompletableFuture<Status> set(Call call) {
    Request request = call.request();
    OutputAssembly output = assemblies.output(request.instance());
    return output != null && request.attribute() == DATA
        ? output.set(call.scanner(), request.data())
        : CipObject.super.set(call);
  }

  private byte[] data(int instance) {
    InputAssembly input = assemblies.input(instance);
    OutputAssembly output = assemblies.output(instance);
    return input != null ? input.read() : output != null ? output.read() : Bytes.NONE;
  }
}
