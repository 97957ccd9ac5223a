// A session with node-opcua, which makes its own certificate in the given folder.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { OPCUACertificateManager } from "node-opcua-certificate-manager";
import {
  AttributeIds,
  MessageSecurityMode,
  OPCUAClient,
  SecurityPolicy,
  UserTokenType,
} from "node-opcua-client";

export const nodeId = (path) => `ns=2;s=${path}`;

/**
 * Runs the work in a session, and ends the process: with status 1 if anything failed.
 * `options` are further settings of the client, and `connect` replaces its dialling of `url`.
 */
export async function inSession({ url, pki, policy = "None", mode = "SignAndEncrypt", user, password, options, connect }, work) {
  try {
    // The server's certificate must be in the folder's trusted/certs.
    const certificates = new OPCUACertificateManager({
      rootFolder: pki,
      automaticallyAcceptUnknownCertificate: false,
    });
    await certificates.initialize();
    const client = OPCUAClient.create({
      applicationName: "node-test",
      clientCertificateManager: certificates,
      securityPolicy: SecurityPolicy[policy],
      securityMode: policy === "None" ? MessageSecurityMode.None : MessageSecurityMode[mode],
      connectionStrategy: { maxRetry: 0 },
      defaultTransactionTimeout: 60_000,
      ...options,
    });
    await (connect ? connect(client) : client.connect(url));
    const session = await client.createSession(
      user ? { type: UserTokenType.UserName, userName: user, password } : undefined,
    );
    await work(session);
    await session.close();
    await client.disconnect();
    process.exit(0);
  } catch (failure) {
    console.error(failure);
    process.exit(1);
  }
}

/** Waits up to a minute for a condition, and prints that it was seen. */
export async function until(what, condition) {
  for (const deadline = Date.now() + 60_000; !(await condition()); await sleep(50)) {
    assert.ok(Date.now() < deadline, `not seen: ${what}`);
  }
  console.log(`seen: ${what}`);
}

export function call(session, path, ...inputArguments) {
  const object = path.slice(0, path.lastIndexOf("/"));
  return session.call({ objectId: nodeId(object), methodId: nodeId(path), inputArguments });
}

export function write(session, path, dataType, value) {
  return session.write({ nodeId: nodeId(path), attributeId: AttributeIds.Value, value: { value: { dataType, value } } });
}
