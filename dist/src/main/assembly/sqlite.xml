<?xml version="1.0" encoding="UTF-8"?>
<!-- SQLite's driver with only the native libraries of the platforms that the packages are for. That saves 9 MB. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>sqlite</id>
  <formats>
    <format>jar</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <dependencySets>
    <dependencySet>
      <useProjectArtifact>false</useProjectArtifact>
      <includes>
        <include>org.xerial:sqlite-jdbc</include>
      </includes>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
      <unpack>true</unpack>
      <unpackOptions>
        <excludes>
          <exclude>%regex[org/sqlite/native/(?!(Linux|Linux-Musl)/(x86_64|aarch64)/|Windows/x86_64/).*]</exclude>
        </excludes>
      </unpackOptions>
    </dependencySet>
  </dependencySets>
</assembly>
