// node demo.js URL PKI
// Does the demo's main job, and prints a line for each step that has worked.
import assert from "node:assert/strict";
import { AttributeIds, DataType, TimestampsToReturn, constructEventFilter } from "node-opcua-client";
import { call, inSession, nodeId, until, write } from "./connect.js";

const [url, pki] = process.argv.slice(2);
const PRESS = "line1/Tags/Press";

async function children(session, node) {
  const { references } = await session.browse(node);
  return references.map((reference) => reference.browseName.name);
}

/** A list that grows with each notification. */
async function monitor(subscription, target, filter) {
  const notifications = [];
  const parameters = { samplingInterval: 50, queueSize: 100, filter };
  const item = await subscription.monitor(target, parameters, TimestampsToReturn.Both);
  item.on("changed", (notification) => notifications.push(notification));
  return notifications;
}

const good = (values) => values.filter((v) => v.statusCode.isGood()).map((v) => v.value.value);

await inSession({ url, pki }, async (session) => {
  assert.equal((await session.readNamespaceArray())[2], "urn:flnet-gateway");
  assert.ok((await children(session, "ObjectsFolder")).includes("line1"));
  assert.deepEqual(await children(session, nodeId("line1/Tags")), ["Press", "Robot", "Clamp", "Conveyor"]);
  assert.deepEqual(await children(session, nodeId(`${PRESS}/金型`)), ["温度", "品番"]);
  const unit = await session.read({ nodeId: nodeId(`${PRESS}/Force/EngineeringUnits`) });
  assert.equal(unit.value.value.displayName.text, "kN");
  console.log("seen: the tags");

  const subscription = await session.createSubscription2({
    requestedPublishingInterval: 50,
    requestedLifetimeCount: 10_000,
    requestedMaxKeepAliveCount: 100,
    publishingEnabled: true,
  });
  const watch = (path) => monitor(subscription, { nodeId: nodeId(path), attributeId: AttributeIds.Value });
  const force = await watch(`${PRESS}/Force`);
  const active = await watch(`${PRESS}/ActiveSetpoint`);
  await until("the force changing", () => new Set(good(force)).size >= 5 && good(active).includes(1200));

  assert.equal((await write(session, `${PRESS}/Setpoint`, DataType.Int32, 5001)).name, "BadOutOfRange");
  assert.equal((await write(session, `${PRESS}/Setpoint`, DataType.Int32, 4000)).name, "Good");
  await until("the press acting on the setpoint", () =>
    good(active).includes(4000) && good(force).some((kilonewtons) => kilonewtons > 2000),
  );

  const recipe = await call(
    session,
    "line1/Nodes/1/ReadWords",
    { dataType: DataType.UInt32, value: 0x04000063 },
    { dataType: DataType.UInt16, value: 1 },
  );
  assert.equal(recipe.statusCode.name, "Good");
  assert.deepEqual([...recipe.outputArguments[0].value], [7]);
  console.log("seen: device memory through a method");

  const events = await monitor(
    subscription,
    { nodeId: "i=2253", attributeId: AttributeIds.EventNotifier },
    constructEventFilter(["SourceName", "2:NodeNumber", "2:Running"]),
  );
  assert.equal((await call(session, "line1/Nodes/1/Stop")).statusCode.name, "Good");
  await until("the event of the press stopping", () =>
    events.some(([source, node, running]) => source.value === "line1" && node.value === 1 && running.value === false),
  );
  await until("its values turning uncertain", () => active.at(-1).statusCode.name === "UncertainLastUsableValue");
});
