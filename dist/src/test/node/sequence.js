// node sequence.js URL PKI
// Overloads the demo's press, follows its alarms and reads its history. It prints a line for each step that has worked.
import assert from "node:assert/strict";
import {
  AggregateFunction,
  AttributeIds,
  DataType,
  HistoryReadRequest,
  ReadAtTimeDetails,
  ReadEventDetails,
  TimestampsToReturn,
  acknowledgeAllConditions,
  constructEventFilter,
  findActiveConditions,
  installAlarmMonitoring,
  uninstallAlarmMonitoring,
} from "node-opcua-client";
import { inSession, nodeId, until, write } from "./connect.js";

const [url, pki] = process.argv.slice(2);
const FORCE = nodeId("line1/Tags/Press/Force");
const OVERLOAD = nodeId("line1/Tags/Press/Overload");
const JOG = "line1/Tags/Conveyor/Jog";
const began = new Date(Date.now() - 600_000);

await inSession({ url, pki }, async (session) => {
  const set = (path, type, value) => until(`a write of ${value}`, async () => (await write(session, path, type, value)).isGood());
  const recorded = async (node) =>
    (await session.readHistoryValue(node, began, new Date(), { returnBounds: false })).historyData.dataValues;
  const historyRead = async (node, historyReadDetails) => {
    const { results } = await session.historyRead(
      new HistoryReadRequest({ historyReadDetails, nodesToRead: [{ nodeId: node }], timestampsToReturn: TimestampsToReturn.Source }),
    );
    assert.equal(results[0].statusCode.name, "Good");
    return results[0].historyData;
  };

  // The library's own alarm list asks Server for every field of the standard's alarms, and for a refresh.
  const list = await installAlarmMonitoring(session);
  const alarm = (source) => list.alarms().find((each) => each.conditionId.toString() === `${source}/Alarm`);
  await set("line1/Tags/Press/Setpoint", DataType.Int32, 4800);
  await until("both alarms", () => alarm(FORCE) && alarm(OVERLOAD));
  await set("line1/Tags/Press/Setpoint", DataType.Int32, 1000);
  await until("the pulse's alarm staying", () => [FORCE, OVERLOAD].every((each) => !alarm(each).fields.activeState.id.value));
  assert.equal(alarm(OVERLOAD).fields.message.value.text, "The overload switch has tripped");
  assert.equal(alarm(OVERLOAD).getRetain(), true);
  assert.equal((await session.read({ nodeId: `${FORCE}/Alarm/HighHighLimit` })).value.value, 4500);

  const retained = async () => (await findActiveConditions(session)).map((each) => each.conditionId.value.toString());
  assert.ok((await retained()).includes(`${OVERLOAD}/Alarm`));
  assert.equal((await alarm(OVERLOAD).acknowledge(session, "確認")).name, "Good");
  await acknowledgeAllConditions(session, "all");
  await until("the acknowledgements", async () => (await retained()).length === 0);
  await uninstallAlarmMonitoring(session);

  const bits = await recorded(OVERLOAD);
  const pulse = bits.find((each) => each.value.value === true);
  assert.equal(bits[bits.indexOf(pulse) + 1].value.value, false);
  const { dataValues } = await historyRead(FORCE, new ReadAtTimeDetails({ reqTimes: [pulse.sourceTimestamp], useSimpleBounds: true }));
  assert.ok(dataValues[0].value.value > 4500);
  const most = await session.readAggregateValue({ nodeId: FORCE }, began, new Date(), AggregateFunction.Maximum, 0);
  assert.equal(most.historyData.dataValues[0].value.value, 4800);
  console.log("seen: the pulse in the history, at the force that caused it");

  const filter = constructEventFilter(["SourceName", "Time", "ActiveState.Id", "Comment"]);
  const stored = async () =>
    (await historyRead("i=2253", new ReadEventDetails({ startTime: began, endTime: new Date(), numValuesPerNode: 0, filter }))).events
      .map((event) => event.eventFields.map((field) => field.value))
      .filter(([source]) => source === "line1/Tags/Press/Overload");
  await until("the event history", async () => (await stored()).some(([, , , comment]) => comment.text === "確認"));
  assert.deepEqual((await stored())[0].slice(1, 3).map(Number), [pulse.sourceTimestamp.getTime(), 1]);

  assert.equal((await session.read({ nodeId: nodeId(JOG), attributeId: AttributeIds.Historizing })).value.value, true);
  await set(JOG, DataType.Boolean, true);
  await until("the jog going back", async () => /true,.*false/.test((await recorded(nodeId(JOG))).map((each) => each.value.value).join()));
});
