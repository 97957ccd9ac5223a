// node ethernet-ip.js OWN ADAPTER
// Finds an EtherNet/IP adapter with st-ethernet-ip, and gives the simulated press a setpoint in each of three ways.
// It broadcasts, so run it only in a network namespace.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import ethernetIp from "st-ethernet-ip";

const { Browser, Controller, IO } = ethernetIp;
const [own, adapter] = process.argv.slice(2);
const [ASSEMBLY, DATA] = [4, 3];
const [INPUT, OUTPUT, CONFIGURATION] = [100, 150, 197];
const ALL_WELL = 7;

setTimeout(() => {
  console.error("The time is up");
  process.exit(1);
}, 100_000);

function int32(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32LE(value);
  return bytes;
}

/** Waits until an input has a good status and shows that the press has taken over this setpoint. */
async function awaitSetpoint(read, setpoint) {
  for (;;) {
    const input = await read();
    if (input.readUInt16LE(0) === ALL_WELL && input.readInt32LE(4) === setpoint) return;
    await sleep(50);
  }
}

async function browse() {
  const browser = new Browser(0, own, true, 500);
  const [device] = await once(browser, "New Device");
  browser.stop();
  console.log(`seen: ${device.productName} of vendor ${device.vendorID} at ${device.socketAddress.sin_addr}`);
}

async function byMessages(connected, setpoint) {
  const controller = new Controller(connected);
  await controller.connect(adapter, Buffer.alloc(0), false);
  const read = () => controller.getAttributeSingle(ASSEMBLY, INPUT, DATA);
  // The gateway refuses a Set until it is in the ring.
  while ((await read()).readUInt16LE(0) !== ALL_WELL) await sleep(50);
  await controller.setAttributeSingle(ASSEMBLY, OUTPUT, DATA, int32(setpoint));
  await awaitSetpoint(read, setpoint);
  await controller.disconnect();
  console.log(`seen: ${setpoint} by ${connected ? "class 3" : "unconnected"} messages`);
}

async function byClass1(setpoints) {
  const assemblies = {
    configInstance: { assembly: CONFIGURATION, size: 0 },
    inputInstance: { assembly: INPUT, size: 8 },
    outputInstance: { assembly: OUTPUT, size: 4 },
  };
  const scanner = new IO.Scanner(2222, own);
  // This one has the wrong size, so that a capture holds a refusal too.
  scanner.addConnection({ ...assemblies, inputInstance: { assembly: INPUT, size: 10 } }, 100, adapter);
  const connection = scanner.addConnection(assemblies, 100, adapter);
  for (const setpoint of setpoints) {
    connection.outputData = int32(setpoint);
    await awaitSetpoint(() => connection.inputData, setpoint);
    console.log(`seen: ${setpoint} by class 1`);
  }
}

await browse();
await byMessages(false, 1111);
await byMessages(true, 2222);
await byClass1([3333, 4444]);
// The package's timers never end.
process.exit(0);
