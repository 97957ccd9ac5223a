package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Parameters.node;

import flnet.gateway.core.remoteio.SlaveDevice;
import flnet.gateway.core.slave.SlaveType;

/**
 * The subject as slave 1 with 96 inputs and 32 outputs, and the test equipment as its master, node
 * 100.
 */
abstract class OnSlaveRing {
  /**
   * The solicitation of V3-061. The subject's points need six words of inputs and two of outputs.
   */
  static final byte[] ENTRY = Data.words(0x8001, 0x0000, 6, 0x0100, 2, 0x8000, 0x8400, 100);

  /** Where the master's tester has word 16#0400 of area 2. */
  private static final int OUTPUT_STATUS = 256;

  /** Time enough for three silent turns. */
  static final int SETTLE_MILLIS = 1000;

  final Bench bench = new Bench();
  final WireMemory memory = new WireMemory(bench);
  final Tester master =
      new Tester(node(100).watchdogMillis(100).frameInterval(10).area1(256, 256).area2(1024, 1024));
  final Tester dummy = new Tester(node(2).frameInterval(10));
  SlaveDevice device;
  Subject subject;

  OnSlaveRing() {
    master.write(OUTPUT_STATUS, Data.words(0x0001, 0x9FFF, 0x0000, 0x0000));
    master.write(OUTPUT_STATUS + 0x11, Data.words(0x009F));
  }

  void startSubject(boolean flexible) {
    device = new SlaveDevice(new SlaveType(96, 32), flexible);
    subject = bench.startSlave(1, device);
  }

  /** Starts the subject, and then its master, and lets them form a ring. */
  void startWithMaster(boolean flexible) {
    startSubject(flexible);
    if (flexible) {
      startMasterAlone(ENTRY);
    } else {
      bench.equipment.start(master);
    }
    bench.settle();
  }

  /** With no ring, a flexible master solicits 1200 ms after its trigger. */
  Packet startMasterAlone(byte[] entry) {
    bench.equipment.trigger(master);
    bench.run(1200);
    return solicit(master, entry);
  }

  Packet solicit(Tester from, byte[] entry) {
    return bench.send(from.frame(Packet.JOIN_PORT, Packet.SOLICITATION, 255, entry));
  }

  void setRemoteControl(int word) {
    master.write(OUTPUT_STATUS, Data.words(word));
    bench.run(SETTLE_MILLIS);
  }

  void setOperatingInstructions(int word) {
    master.write(OUTPUT_STATUS + 3, Data.words(word));
    bench.run(SETTLE_MILLIS);
  }

  void disengage(Tester tester) {
    bench.equipment.switchOff(tester);
    bench.run(SETTLE_MILLIS);
  }

  void join(Tester tester) {
    bench.equipment.start(tester);
    bench.settle();
  }
}
