// node watch.js URL PKI NODE_ID RETRY_MILLIS [USER PASSWORD]
// Prints each notification of one node for up to five minutes, and reconnects by itself.
import { setTimeout as sleep } from "node:timers/promises";
import { AttributeIds, TimestampsToReturn } from "node-opcua-client";
import { inSession } from "./connect.js";

const [url, pki, nodeId, retry, user, password] = process.argv.slice(2);
const connectionStrategy = { maxRetry: 100, initialDelay: Number(retry), maxDelay: Number(retry) + 1 };

await inSession({ url, pki, user, password, options: { connectionStrategy } }, async (session) => {
  const subscription = await session.createSubscription2({ requestedPublishingInterval: 50, publishingEnabled: true });
  const item = await subscription.monitor(
    { nodeId, attributeId: AttributeIds.Value },
    { samplingInterval: 0, queueSize: 100 },
    TimestampsToReturn.Both,
  );
  item.on("changed", ({ statusCode, value, sourceTimestamp }) =>
    console.log(`value=${value.value} ${statusCode.name} ${sourceTimestamp?.getTime()}`),
  );
  await sleep(300_000);
});
