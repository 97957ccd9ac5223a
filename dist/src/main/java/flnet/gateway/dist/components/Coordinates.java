package flnet.gateway.dist.components;

import com.google.gson.JsonObject;

/**
 * What Maven calls an artifact.
 *
 * @param type the file's extension, such as {@code jar}
 * @param classifier empty if the artifact has none
 */
record Coordinates(String group, String name, String version, String type, String classifier) {
  /** Reads one node of the JSON that {@code dependency:tree} writes. */
  static Coordinates of(JsonObject node) {
    return new Coordinates(
        node.get("groupId").getAsString(),
        node.get("artifactId").getAsString(),
        node.get("version").getAsString(),
        node.get("type").getAsString(),
        node.get("classifier").getAsString());
  }

  /** The group and the name, which all versions and classifiers of a library share. */
  String library() {
    return group + ":" + name;
  }

  /** Whether this is a module of the gateway. */
  boolean isOurs() {
    return group.equals("flnet.gateway");
  }

  String fileName() {
    return name + "-" + version + (classifier.isEmpty() ? "" : "-" + classifier) + "." + type;
  }

  /** The package URL, by which scanners look up a component's known vulnerabilities. */
  String purl() {
    String qualifiers = (classifier.isEmpty() ? "" : "classifier=" + classifier + "&") + "type=";
    return "pkg:maven/" + group + "/" + name + "@" + version + "?" + qualifiers + type;
  }
}
