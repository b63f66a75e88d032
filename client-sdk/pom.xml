<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.framewire</groupId>
    <artifactId>framewire</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>framewire-client</artifactId>
  <description>The Java SDK for Framewire servers.</description>

  <properties>
    <module.name>dev.framewire.client</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.framewire</groupId>
      <artifactId>framewire-proto</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-netty</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-util</artifactId>
    </dependency>
    <dependency>
      <groupId>com.twelvemonkeys.imageio</groupId>
      <artifactId>imageio-webp</artifactId>
      <version>3.15.0</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
