package flnet.gateway.opcua.space.tree;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Permission;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.access.WriteRules;
import flnet.gateway.core.feed.Span;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.remoteio.SlaveWatch;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.tag.Write;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Field;
import flnet.gateway.opcua.space.model.Method;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.ObjectEntry;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.UaType;
import flnet.gateway.opcua.space.model.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.jspecify.annotations.Nullable;

/**
 * The folder {@code RemoteIo/}, with an object for each configured slave. Only a network that has
 * slaves has it.
 */
@Internal
public record RemoteIoFolder(List<Entry> children) implements Folder {
  static RemoteIoFolder of(List<Slave> slaves) {
    return new RemoteIoFolder(slaves.stream().map(RemoteIoFolder::object).toList());
  }

  @Override
  public String name() {
    return "RemoteIo";
  }

  @Override
  public String description() {
    return "The configured slaves of remote I/O";
  }

  private static Entry object(Slave slave) {
    List<Entry> children = new ArrayList<>();
    for (Field<Snapshot> field :
        List.<Field<Snapshot>>of(
            new Field<>(
                "State",
                UaType.STRING,
                "Absent, Stopped, Running, NoMaster, TypeMismatch or Unknown",
                now -> now.slaves().state(slave).label()),
            new Field<>(
                "Problem",
                UaType.STRING,
                "What is wrong, and the fix; empty while it is Stopped or Running",
                now -> SlaveWatch.problem(slave, now)),
            new Field<>(
                "NodeNumber", UaType.UINT16, "The slave's node number", now -> slave.node()),
            new Field<>(
                "Watched",
                UaType.BOOLEAN,
                "Another node is its master",
                now -> !slave.isDriven()))) {
      children.add(
          new StatusVariable(
              field, StatusVariable.ALWAYS_GOOD, now -> now.slaves().changedAtMillis(slave), 0));
    }
    children.add(new Points(slave, false));
    children.add(new Points(slave, true));
    children.add(new LastError());
    children.add(
        command(
            slave,
            "Run",
            "Starts the slave with all outputs off, and waits until it runs",
            SlaveWatch.TO_RUN,
            true));
    children.add(
        command(
            slave,
            "Stop",
            "Stops the slave, and waits until it has stopped",
            SlaveWatch.TO_OPERATE,
            false));
    return new ObjectEntry(slave.name(), "A slave of remote I/O", "SlaveType", children);
  }

  private static Method command(
      Slave slave, String name, String description, Role role, boolean run) {
    return new Method(
        name,
        description,
        role,
        true,
        List.of(),
        List.of(),
        (service, inputs) ->
            service.network().commandSlave(slave, run).thenApply(done -> List.of()));
  }

  /** The folder of a slave's inputs or of its outputs. */
  private record Points(Slave slave, boolean outputs) implements Folder {
    @Override
    public String name() {
      return outputs ? "Out" : "In";
    }

    @Override
    public String description() {
      return "The slave's " + (outputs ? "outputs" : "inputs") + ", from point 0";
    }

    @Override
    public Stream<Entry> listed() {
      return IntStream.range(0, count()).mapToObj(number -> new Point(this, number));
    }

    @Override
    public @Nullable Entry child(String name) {
      int number = Names.number(name, count() - 1);
      return number < 0 ? null : new Point(this, number);
    }

    Region region() {
      return outputs ? slave.allocation().outputs() : slave.allocation().inputs();
    }

    private int count() {
      return outputs ? slave.knownOutputs() : slave.type().inputs();
    }
  }

  private record Point(Points of, int number) implements Variable {
    @Override
    public String name() {
      return Integer.toString(number);
    }

    @Override
    public String description() {
      return (of.outputs() ? "Output " : "Input ")
          + number
          + ", at area "
          + of.region().area().number()
          + " word "
          + word()
          + " bit "
          + number % 16;
    }

    @Override
    public Shape shape() {
      return Shape.scalar(UaType.BOOLEAN);
    }

    @Override
    public Span span() {
      return new Span(of.region().area(), word(), 1);
    }

    @Override
    public DataValue read(Snapshot snapshot) {
      return RawMemory.read(snapshot, span(), bits -> (bits >> number % 16 & 1) != 0);
    }

    @Override
    public Permission permission(WriteRules rules, Snapshot snapshot) {
      return of.outputs()
          ? rules.forOutputsOf(of.slave())
          : Permission.nobody("An input is read-only");
    }

    @Override
    public Write write(Object value, int firstIndex) {
      return new Write.Memory(
          CyclicWrite.bit(of.region().area(), word(), number % 16, (Boolean) value));
    }

    private int word() {
      return of.region().word() + number / 16;
    }
  }
}
