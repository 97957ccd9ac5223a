package flnet.gateway.dist.components;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;
import org.cyclonedx.Version;
import org.cyclonedx.exception.GeneratorException;
import org.cyclonedx.generators.BomGeneratorFactory;
import org.cyclonedx.model.Bom;
import org.cyclonedx.model.Component;
import org.cyclonedx.model.Dependency;
import org.cyclonedx.model.Evidence;
import org.cyclonedx.model.ExternalReference;
import org.cyclonedx.model.Hash;
import org.cyclonedx.model.License;
import org.cyclonedx.model.LicenseChoice;
import org.cyclonedx.model.Metadata;
import org.cyclonedx.model.component.evidence.Occurrence;

/** The list of a package's components, in CycloneDX 1.6. */
final class Sbom {
  private Sbom() {}

  /** The list has no time, and its serial number follows from the files, so it is reproducible. */
  static String of(Coordinates product, List<Shipped> files) throws GeneratorException {
    Metadata metadata = new Metadata();
    metadata.setTimestamp(null);
    metadata.setComponent(component(product, Component.Type.APPLICATION));
    String sums = String.join("", files.stream().map(Shipped::sha256).toList());

    Bom bom = new Bom();
    bom.setMetadata(metadata);
    bom.setSerialNumber("urn:uuid:" + UUID.nameUUIDFromBytes(sums.getBytes(UTF_8)));
    bom.addDependency(dependency(product, files, library -> noneNeeds(library, files)));
    for (Shipped file : files) {
      bom.addComponent(component(file));
      bom.addDependency(dependency(file.coordinates(), files, file.needs()::contains));
    }
    String json = BomGeneratorFactory.createJson(Version.VERSION_16, bom).toJsonString(true);
    return json.replace("\r\n", "\n") + "\n";
  }

  private static boolean noneNeeds(String library, List<Shipped> files) {
    return files.stream().noneMatch(file -> file.needs().contains(library));
  }

  private static Dependency dependency(
      Coordinates from, List<Shipped> files, Predicate<String> needsLibrary) {
    Dependency dependency = new Dependency(from.purl());
    files.stream()
        .map(Shipped::coordinates)
        .filter(to -> needsLibrary.test(to.library()))
        .forEach(to -> dependency.addDependency(new Dependency(to.purl())));
    return dependency;
  }

  private static Component component(Shipped file) {
    boolean isJar = file.location().endsWith(".jar");
    Component component =
        component(file.coordinates(), isJar ? Component.Type.LIBRARY : Component.Type.APPLICATION);
    component.addHash(new Hash(Hash.Algorithm.SHA_256, file.sha256()));
    Occurrence place = new Occurrence();
    place.setLocation(file.location());
    component.setEvidence(new Evidence());
    component.getEvidence().addOccurrence(place);
    if (!file.licences().isEmpty()) {
      component.setLicenses(licences(file.licences()));
    }
    if (!file.website().isEmpty()) {
      ExternalReference website = new ExternalReference();
      website.setType(ExternalReference.Type.WEBSITE);
      website.setUrl(file.website());
      component.addExternalReference(website);
    }
    for (Coordinates copy : file.copies()) {
      Component inner = component(copy, Component.Type.LIBRARY);
      // A reference must be unique, and the same library may also have a jar of its own.
      inner.setBomRef(component.getBomRef() + "|" + copy.purl());
      component.addComponent(inner);
    }
    return component;
  }

  private static Component component(Coordinates coordinates, Component.Type type) {
    Component component = new Component();
    component.setType(type);
    component.setBomRef(coordinates.purl());
    component.setPurl(coordinates.purl());
    component.setGroup(coordinates.group());
    component.setName(coordinates.name());
    component.setVersion(coordinates.version());
    return component;
  }

  private static LicenseChoice licences(List<Licence> licences) {
    LicenseChoice choice = new LicenseChoice();
    for (Licence licence : licences) {
      License entry = new License();
      if (licence.isSpdx()) {
        entry.setId(licence.name());
      } else {
        entry.setName(licence.name());
      }
      choice.addLicense(entry);
    }
    return choice;
  }
}
