// node stall.js URL PKI
// Subscribes to all of area 2 at interval 0 with the longest queues, then freezes with its socket open.
import assert from "node:assert/strict";
import { AttributeIds, MonitoringMode } from "node-opcua-client";
import { inSession, nodeId } from "./connect.js";

const [url, pki] = process.argv.slice(2);
const words = Array.from({ length: 8192 }, (_, word) => `line1/Memory/Area2/${word}`);
const arrays = Array(100).fill("line1/Memory/Area2");

await inSession({ url, pki }, async (session) => {
  const { subscriptionId } = await session.createSubscription({
    requestedPublishingInterval: 0,
    requestedLifetimeCount: 1_000_000,
    requestedMaxKeepAliveCount: 1000,
    publishingEnabled: true,
  });
  const { results } = await session.createMonitoredItems({
    subscriptionId,
    itemsToCreate: [...arrays, ...words].map((path, clientHandle) => ({
      itemToMonitor: { nodeId: nodeId(path), attributeId: AttributeIds.Value },
      monitoringMode: MonitoringMode.Reporting,
      requestedParameters: { clientHandle, samplingInterval: 0, queueSize: 65_535 },
    })),
  });
  assert.ok(results.every((result) => result.statusCode.isGood()));
  console.log("freezing");
  for (let i = 0; i < 200; i++) {
    session.publish({}, () => {});
  }
  await new Promise((sent) => setTimeout(sent, 100));
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300_000);
});
