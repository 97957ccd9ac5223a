package flnet.gateway.dist.components;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Learns what is shipped from the artifacts, and from what Maven's plugins wrote about them. */
final class Inventory {
  private static final Pattern LEGAL_TEXT =
      Pattern.compile("(?i)(?!.*\\.class$)(.*/)?[^/]*(licen[cs]e|notice|copying|copyright)[^/]*");
  private static final Pattern POM_PROPERTIES =
      Pattern.compile("META-INF/maven/.*/pom\\.properties");

  /** Protobuf's jar has its licence only as the opening comment of its schemas. */
  private static final String PROTOBUF_SCHEMA = "google/protobuf/any.proto";

  /** Stands in for the POMs of the gateway's own modules, whose licence has not been chosen. */
  private static final JsonObject NO_CLAIMS =
      JsonParser.parseString("{\"website\": \"\", \"licences\": []}").getAsJsonObject();

  private final Path folder;
  private final JsonObject poms;
  private final Coordinates product;
  private final Map<Coordinates, Set<String>> needs = new HashMap<>();
  private final Map<JsonElement, Licence> licences = new HashMap<>();

  /**
   * The folder holds tree.json, poms.json, jars.classpath, and under trimmed/ the jars that are
   * shipped with parts left out; dist/pom.xml says who writes them.
   */
  Inventory(Path folder) throws IOException {
    this.folder = folder;
    poms = json(folder.resolve("poms.json"));
    JsonObject tree = json(folder.resolve("tree.json"));
    product = Coordinates.of(tree);
    readTree(tree);
  }

  Coordinates product() {
    return product;
  }

  /** The jars of lib/, in the order of their names. */
  List<Shipped> jars() throws IOException {
    List<Shipped> jars = new ArrayList<>();
    String classPath = Files.readString(folder.resolve("jars.classpath")).strip();
    for (String path : classPath.split(File.pathSeparator, -1)) {
      Path trimmed = folder.resolve("trimmed").resolve(Path.of(path).getFileName());
      jars.add(jar(Files.exists(trimmed) ? trimmed : Path.of(path)));
    }
    jars.sort(Comparator.comparing(Shipped::location));
    return jars;
  }

  /** The program that runs the Windows service, which is unpacked in the given folder. */
  Shipped procrun(Path unpacked) throws IOException {
    SortedMap<String, String> texts = new TreeMap<>();
    for (String name : List.of("LICENSE.txt", "NOTICE.txt")) {
      texts.put(name, Files.readString(unpacked.resolve(name)));
    }
    Coordinates daemon = find("procrun", each -> each.name().equals("commons-daemon"));
    return shipped(daemon, unpacked.resolve("prunsrv.exe"), "bin/amd64/", texts, List.of());
  }

  private Shipped jar(Path file) throws IOException {
    String name = file.getFileName().toString();
    Coordinates coordinates = find(name, each -> each.fileName().equals(name));
    SortedMap<String, String> texts = new TreeMap<>();
    List<Coordinates> copies = new ArrayList<>();
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (LEGAL_TEXT.matcher(entry.getName()).matches()) {
          texts.put(entry.getName(), read(zip, entry));
        } else if (entry.getName().equals(PROTOBUF_SCHEMA)) {
          texts.put("licence, from " + PROTOBUF_SCHEMA, openingComment(read(zip, entry)));
        } else if (POM_PROPERTIES.matcher(entry.getName()).matches()) {
          copies.add(coordinatesIn(read(zip, entry)));
        }
      }
    }
    copies.removeIf(copy -> copy.group().equals(coordinates.group()));
    copies.sort(Comparator.comparing(Coordinates::purl));
    return shipped(coordinates, file, "lib/", texts, copies);
  }

  private Shipped shipped(
      Coordinates coordinates,
      Path file,
      String place,
      SortedMap<String, String> texts,
      List<Coordinates> copies)
      throws IOException {
    JsonObject pom = coordinates.isOurs() ? NO_CLAIMS : poms.getAsJsonObject(coordinates.library());
    return new Shipped(
        coordinates,
        place + file.getFileName(),
        Hashing.sha256().hashBytes(Files.readAllBytes(file)).toString(),
        pom.get("website").getAsString(),
        pom.getAsJsonArray("licences").asList().stream().map(this::licence).toList(),
        texts,
        copies,
        needs.getOrDefault(coordinates, Set.of()));
  }

  /** Each wording is looked up once, since a look-up reads the whole SPDX list. */
  private Licence licence(JsonElement declared) {
    JsonObject words = declared.getAsJsonObject();
    return licences.computeIfAbsent(
        declared,
        key -> Licence.declaredAs(words.get("name").getAsString(), words.get("url").getAsString()));
  }

  private void readTree(JsonObject node) {
    Set<String> libraries = needs.computeIfAbsent(Coordinates.of(node), key -> new HashSet<>());
    if (node.has("children")) {
      for (JsonElement child : node.getAsJsonArray("children")) {
        libraries.add(Coordinates.of(child.getAsJsonObject()).library());
        readTree(child.getAsJsonObject());
      }
    }
  }

  private Coordinates find(String what, Predicate<Coordinates> test) {
    Optional<Coordinates> found = needs.keySet().stream().filter(test).findAny();
    return found.orElseThrow(() -> new IllegalStateException("The dependency tree lacks " + what));
  }

  private static Coordinates coordinatesIn(String pomProperties) throws IOException {
    Properties pom = new Properties();
    pom.load(new StringReader(pomProperties));
    return new Coordinates(
        pom.getProperty("groupId"),
        pom.getProperty("artifactId"),
        pom.getProperty("version"),
        "jar",
        "");
  }

  private static String read(ZipFile zip, ZipEntry entry) throws IOException {
    return new String(zip.getInputStream(entry).readAllBytes(), UTF_8);
  }

  private static JsonObject json(Path file) throws IOException {
    return JsonParser.parseString(Files.readString(file)).getAsJsonObject();
  }

  private static String openingComment(String source) {
    return source
        .lines()
        .takeWhile(line -> line.startsWith("//"))
        .map(line -> line.replaceFirst("// ?", ""))
        .collect(Collectors.joining("\n"));
  }
}
