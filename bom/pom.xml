<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <!-- No parent, or importing this would also pin the parent's third-party versions. -->
  <groupId>dev.mishap</groupId>
  <artifactId>mishap-bom</artifactId>
  <version>0.2.0</version>
  <packaging>pom</packaging>
  <description>The versions of Mishap's artifacts, and of SLF4J.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.mishap</groupId>
        <artifactId>mishap-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.mishap</groupId>
        <artifactId>mishap-web</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.mishap</groupId>
        <artifactId>mishap-cli</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.mishap</groupId>
        <artifactId>mishap-worker</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.mishap</groupId>
        <artifactId>mishap-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.mishap</groupId>
        <artifactId>mishap-junit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.mishap</groupId>
        <artifactId>mishap-sentry</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.mishap</groupId>
        <artifactId>mishap-mail</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.mishap</groupId>
        <artifactId>mishap-opentelemetry</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.mishap</groupId>
        <artifactId>mishap-tools</artifactId>
        <version>${project.version}</version>
      </dependency>
      <!-- Kafka's and RabbitMQ's clients would otherwise pull it down to 1.7. -->
      <dependency>
        <groupId>org.slf4j</groupId>
        <artifactId>slf4j-api</artifactId>
        <version>2.0.20</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
