package flnet.gateway.core.message;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.Profile;
import flnet.gateway.core.wire.VendorKey;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Predicate;

/** A gateway, node 10, on a virtual ring with two PLCs, nodes 1 and 2. */
abstract class OnRing {
  final VirtualRing ring = new VirtualRing();
  final Registers registers = new Registers();
  final List<Sent> messages = new ArrayList<>();
  VirtualNode gateway;
  VirtualNode plc;
  VirtualNode other;

  /** 4096 bytes of device memory that counts its writes. */
  static final class Registers implements Device {
    final byte[] bytes = new byte[4096];
    int writes;

    @Override
    public Profile profile() {
      return Profile.of("PC", "MAKER", "PLC-1", LocalDate.of(2020, 1, 2));
    }

    @Override
    public Optional<byte[]> read(long at, int size) {
      return at + size > bytes.length
          ? Optional.empty()
          : Optional.of(Arrays.copyOfRange(bytes, (int) at, (int) at + size));
    }

    @Override
    public boolean write(long at, byte[] block) {
      if (at + block.length > bytes.length) {
        return false;
      }
      writes++;
      System.arraycopy(block, 0, bytes, (int) at, block.length);
      return true;
    }

    @Override
    public Optional<byte[]> vendorMessage(VendorKey key, byte[] data) {
      return key.vendor().equals("MAKER") ? Optional.of(new byte[] {data[0], 9}) : Optional.empty();
    }
  }

  void form(OptionalService... served) {
    plc = ring.add(SimulatedPlc.settings(1, "PRESS").area1(0, 4).area2(0, 64).build(), registers);
    other = ring.add(SimulatedPlc.settings(2, "ROBOT").area2(64, 64).build(), new Registers());
    gateway =
        ring.add(
            NodeSettings.builder(10).area1(64, 4).area2(1024, 64).services(Set.of(served)).build());
    ring.form();
    ring.tap(
        sent -> {
          if (sent.port() == Port.MESSAGE) {
            messages.add(sent);
          }
        });
  }

  <T> T result(CompletableFuture<T> future) {
    return ring.finish(future).join();
  }

  FlnetException failure(CompletableFuture<?> future) {
    Throwable failure = ring.finish(future).handle((value, thrown) -> thrown).join();
    assertThat(failure).as("the failure").isNotNull();
    return (FlnetException) (failure instanceof CompletionException ? failure.getCause() : failure);
  }

  Reason reason(CompletableFuture<?> future) {
    return failure(future).reason();
  }

  List<Sent> sent(int code) {
    return messages.stream().filter(sent -> sent.frame().code() == code).toList();
  }

  void drop(Predicate<Frame> which) {
    ring.setCable((sent, to) -> which.test(sent.frame()) ? Fate.DROP : Fate.DELIVER);
  }
}
