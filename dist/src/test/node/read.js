// node read.js URL PKI NODE_ID
// Reads one node over an encrypted connection, and prints its status and its value.
import { inSession } from "./connect.js";

const [url, pki, nodeId] = process.argv.slice(2);

await inSession({ url, pki, policy: "Basic256Sha256" }, async (session) => {
  const { statusCode, value } = await session.read({ nodeId });
  console.log(`${statusCode.name} ${value.value}`);
});
