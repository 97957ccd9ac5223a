package flnet.gateway.dist.components;

import java.util.List;
import java.util.Set;
import java.util.SortedMap;

/**
 * One program file of a package.
 *
 * @param location its path in the package, such as {@code lib/guice-7.0.0.jar}
 * @param website empty if its POM names none
 * @param licences those among which its POM lets the user choose
 * @param texts the licence and notice files that come with it, by name
 * @param copies other libraries whose classes have been copied into it
 * @param needs the libraries that it depends on, each as {@link Coordinates#library}
 */
record Shipped(
    Coordinates coordinates,
    String location,
    String sha256,
    String website,
    List<Licence> licences,
    SortedMap<String, String> texts,
    List<Coordinates> copies,
    Set<String> needs) {}
