// node reach.js URL PKI POLICY MODE [LISTEN_URL SERVER_DER]
// Reads the gateway's node number. With LISTEN_URL it waits there for the gateway's call.
import { readFileSync } from "node:fs";
import { ClientReverseConnect } from "node-opcua-client";
import { inSession, nodeId } from "./connect.js";

const [url, pki, policy, mode, listenUrl, serverDer] = process.argv.slice(2);
const options = serverDer && { serverCertificate: readFileSync(serverDer) };

async function awaitCall(client) {
  const listener = new ClientReverseConnect(listenUrl);
  await listener.start();
  await client.connectReverse(listener);
}

await inSession({ url, pki, policy, mode, options, connect: listenUrl && awaitCall }, async (session) => {
  console.log(`node=${(await session.read({ nodeId: nodeId("line1/Self/NodeNumber") })).value.value}`);
});
