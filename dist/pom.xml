<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>flnet.gateway</groupId>
    <artifactId>flnet-gateway-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>flnet-gateway</artifactId>
  <description>Launchers, service files and packages</description>

  <dependencies>
    <dependency>
      <groupId>flnet.gateway</groupId>
      <artifactId>gateway-app</artifactId>
    </dependency>
  </dependencies>
</project>
