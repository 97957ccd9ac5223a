// node rights.js URL PKI POLICY VALUE [USER PASSWORD]
// Tries what each role may do on the test site's gateway, and prints each status.
import { DataType } from "node-opcua-client";
import { call, inSession, nodeId, write } from "./connect.js";

const [url, pki, policy, text, user, password] = process.argv.slice(2);
const value = Number(text);
const echo = { dataType: DataType.ByteString, value: Buffer.from("hello") };

await inSession({ url, pki, policy, user, password }, async (session) => {
  const statuses = {
    read: (await session.read({ nodeId: nodeId("line1/Self/NodeNumber") })).statusCode,
    tag: await write(session, "line1/Tags/Jog", DataType.Int16, value),
    echo: (await call(session, "line1/Nodes/1/Echo", echo)).statusCode,
    memory: await write(session, "line1/Memory/Area2/1030", DataType.UInt16, value),
    clearLog: (await call(session, "line1/Nodes/1/ClearLog")).statusCode,
  };
  console.log(Object.entries(statuses).map(([what, status]) => `${what}=${status.name}`).join(" "));
});
