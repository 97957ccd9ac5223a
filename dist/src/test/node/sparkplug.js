// node sparkplug.js decode HEX, or node sparkplug.js encode JSON
// Prints a payload's metrics as npm's sparkplug-payload reads them, a line each, or prints a payload in hexadecimal.
import library from "sparkplug-payload";
import schema from "sparkplug-payload/lib/sparkplugPayloadProto.js";

const [action, input] = process.argv.slice(2);
const sparkplug = library.get("spBv1.0");

if (action === "encode") {
  console.log(Buffer.from(sparkplug.encodePayload(JSON.parse(input))).toString("hex"));
} else {
  const bytes = Buffer.from(input, "hex");
  // The library gives no value for an array, so its bytes come from the generated decoder.
  const raw = schema.org.eclipse.tahu.protobuf.Payload.decode(bytes).metrics;
  sparkplug.decodePayload(bytes).metrics.forEach(({ name, value, properties }, i) => {
    const shown = raw[i].bytesValue ? Buffer.from(raw[i].bytesValue).toString("hex") : value;
    console.log(`${name} ${shown} ${properties.Quality.value} ${properties.Status.value}`);
  });
}
