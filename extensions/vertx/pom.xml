<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.mishap</groupId>
    <artifactId>mishap-parent</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>mishap-vertx</artifactId>
  <description>Answers the failures of a Vert.x Web application by the rules.</description>

  <properties>
    <module.name>dev.mishap.vertx</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.mishap</groupId>
      <artifactId>mishap-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-web</artifactId>
      <version>${vertx.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.mishap</groupId>
      <artifactId>mishap-test-support</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
