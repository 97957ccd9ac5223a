// node standard.js URL PKI CONFIG
// Tries what Part 4 promises on the test site's gateway, with messages of 64 KiB at most.
// It prints one line for each result, and edits CONFIG for the reloads.
import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import {
  AttributeIds,
  BrowseDirection,
  ClientMonitoredItem,
  ClientMonitoredItemGroup,
  DataChangeFilter,
  DataChangeTrigger,
  DataType,
  DeadbandType,
  ElementOperand,
  EventFilter,
  FilterOperator,
  LiteralOperand,
  resolveNodeId,
  TimestampsToReturn,
  VariantArrayType,
} from "node-opcua-client";
import { call, inSession, nodeId, write } from "./connect.js";

const [url, pki, config] = process.argv.slice(2);
const say = (name, result) => console.log(`${name}: ${result}`);
const value = (path) => ({ nodeId: nodeId(path), attributeId: AttributeIds.Value });
const children = (path) => ({ nodeId: nodeId(path), browseDirection: BrowseDirection.Forward, referenceTypeId: "HierarchicalReferences", includeSubtypes: true, resultMask: 63 });
const field = (type, name) => ({ typeDefinitionId: type, browsePath: [name], attributeId: AttributeIds.Value });
const ofType = (type) => ({ filterOperator: FilterOperator.OfType, filterOperands: [new LiteralOperand({ value: { dataType: DataType.NodeId, value: resolveNodeId(type) } })] });
const RELOADED = nodeId("/TagsReloadedEventType");
const EVENT_TYPE = field("i=2041", "EventType");

async function until(condition) {
  for (let tries = 0; tries < 600 && !condition(); tries++) await sleep(50);
}

/** An item in a subscription of its own, with all that it has delivered in `seen`. */
async function watch(session, what, parameters) {
  const subscription = await session.createSubscription2({ requestedPublishingInterval: 20, publishingEnabled: true });
  const item = ClientMonitoredItem.create(subscription, what, { samplingInterval: 0, discardOldest: true, ...parameters }, TimestampsToReturn.Both);
  const seen = [];
  item.on("changed", (each) => seen.push(each));
  await new Promise((done) => item.on("initialized", done).on("err", done));
  return { subscription, item, seen };
}

const watchEvents = (session, selectClauses, elements, queueSize) =>
  watch(session, { nodeId: "i=2253", attributeId: AttributeIds.EventNotifier }, { queueSize, filter: new EventFilter({ selectClauses, whereClause: { elements } }) });

/** Does something while nothing is published, and returns the time at which publishing resumed. */
async function unpublished({ subscription, seen }, action) {
  await subscription.setPublishingMode(false);
  seen.length = 0;
  await action();
  await sleep(500);
  const resumedAt = Date.now();
  await subscription.setPublishingMode(true);
  return resumedAt;
}

let reloads = 0;
async function reload(session, tags = `Spare { area = 2, word = 5, description = "${++reloads}" }`) {
  writeFileSync(config, readFileSync(config, "utf8").replace(/^Spare .*$/m, tags));
  await call(session, "line1/ReloadTags");
}

async function browsing(session) {
  let page = await session.browse(children("line1/Memory/Area2"));
  let [pages, words] = [1, page.references.length];
  for (; page.continuationPoint?.length; pages++) {
    page = await session.browseNext(page.continuationPoint, false);
    words += page.references.length;
  }
  say("browse", `${words} words, paged ${pages > 1}`);
  const unfinished = [];
  for (let i = 0; i < 35; i++) unfinished.push(await session.browse(children("line1/Memory/Area2")));
  const next = async (i) => (await session.browseNext(unfinished[i].continuationPoint, false)).statusCode.name;
  say("unfinished", `${await next(0)} ${await next(34)}`);
  say("bits listed", (await session.browse(children("line1/Memory/Area2/0"))).references.length);
}

async function manyWords(session) {
  const subscription = await session.createSubscription2({ requestedPublishingInterval: 20, publishingEnabled: false, maxNotificationsPerPublish: 0 });
  let firstValues = 0;
  subscription.on("raw_notification", ({ notificationData }) => notificationData.forEach((data) => (firstValues += data.monitoredItems.length)));
  for (let first = 4000; first < 8000; first += 500) {
    const words = Array.from({ length: 500 }, (_, i) => value(`line1/Memory/Area2/${first + i}`));
    const group = ClientMonitoredItemGroup.create(subscription, words, { queueSize: 1 }, TimestampsToReturn.Both);
    await new Promise((done) => group.on("initialized", done));
  }
  await subscription.setPublishingMode(true);
  await until(() => firstValues >= 4000);
  say("first values", firstValues);
  await subscription.terminate();
}

async function queues(session) {
  const jog = await watch(session, value("line1/Tags/Jog"), { queueSize: 3 });
  await until(() => jog.seen.length);
  const resumedAt = await unpublished(jog, async () => {
    for (const each of [1, 2, 3, 4]) {
      await write(session, "line1/Tags/Jog", DataType.Int16, each);
      await sleep(100);
    }
  });
  await until(() => jog.seen.length >= 3);
  say("overflow", jog.seen.map((each) => `${each.value.value}${each.statusCode.hasOverflowBit ? "!" : ""}`).join(" "));
  say("server time before publishing", jog.seen.every((each) => each.serverTimestamp < resumedAt));

  const filter = (trigger, deadbandType, deadbandValue) => new DataChangeFilter({ trigger, deadbandType, deadbandValue });
  const negative = await watch(session, value("line1/Tags/Jog"), { filter: filter(DataChangeTrigger.StatusValue, DeadbandType.Absolute, -1) });
  say("negative deadband", negative.item.statusCode.name);
  const timed = await watch(session, value("line1/Tags/Jog"), { samplingInterval: 3000, filter: filter(DataChangeTrigger.StatusValueTimestamp, DeadbandType.None, 0) });
  for (const each of [5, 4]) await write(session, "line1/Tags/Jog", DataType.Int16, each);
  await until(() => timed.seen.length >= 2);
  say("changed and back", timed.seen.map((each) => each.value.value).join(" "));
}

async function events(session) {
  const chain = Array.from({ length: 60 }, (_, i) => ({ filterOperator: FilterOperator.And, filterOperands: [1, 2].map(() => new ElementOperand({ index: i + 1 })) }));
  const chained = await watchEvents(session, [EVENT_TYPE], [...chain, ofType(RELOADED)], 100);
  const viewer = await watchEvents(session, [EVENT_TYPE, field("i=2782", "ActiveState")], [ofType(RELOADED)], 1);
  say("least event queue", viewer.item.result.revisedQueueSize);
  await unpublished(viewer, async () => {
    for (let i = 0; i < 14; i++) await reload(session);
  });
  await until(() => viewer.seen.length >= 11 && chained.seen.length >= 14);
  say("chained", chained.seen.length);
  say("viewer", `${viewer.seen.length} events, first ${viewer.seen[0][0].value}, ActiveState ${viewer.seen[1][1].value}`);
}

async function meaning(session) {
  await reload(session, "Spare { area = 2, word = 5, unit = kN }");
  const spare = await watch(session, value("line1/Tags/Spare"), { queueSize: 10 });
  const model = await watchEvents(session, [field("i=2133", "Changes")], [ofType("i=2132")], 10);
  await until(() => spare.seen.length);
  await reload(session, "Spare { area = 2, word = 5, unit = N }, Added { area = 2, word = 6 }");
  await until(() => spare.seen.length >= 2 && model.seen.length);
  say("semantics changed", spare.seen.map((each) => (each.statusCode.value & 0x4000) !== 0).join(" "));
  say("model change", model.seen[0][0].value.map((change) => `${change.affected.value} ${change.verb}`).join(", "));
}

async function writes(session) {
  await write(session, "line1/Tags/Text", DataType.String, "abc");
  const status = await write(session, "line1/Tags/Text", DataType.String, null);
  say("null string", `${status.name} "${(await session.read(value("line1/Tags/Text"))).value.value}"`);
  const twoWords = { dataType: DataType.UInt16, arrayType: VariantArrayType.Array, value: [1, 2] };
  say("index range", (await session.write({ ...value("line1/Memory/Area2"), indexRange: "1100:1102", value: { value: twoWords } })).name);
}

async function serverObject(session) {
  const read = async (id) => (await session.read({ nodeId: id })).value.value;
  say("service level", await read("i=2267"));
  say("full profiles", (await read("i=2269")).filter((uri) => uri.includes("StandardUA")).length);
  say("queue limit", await read("i=31916"));
  say("namespace", await read(nodeId("/Namespace/NamespaceUri")));
}

await inSession({ url, pki, options: { transportSettings: { maxMessageSize: 65_536 } } }, async (session) => {
  for (const part of [browsing, manyWords, queues, events, meaning, writes, serverObject]) await part(session);
});
