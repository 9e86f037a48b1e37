<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.limen</groupId>
    <artifactId>limen</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>limen-runner</artifactId>
  <description>Runs a plan: reads its file, makes the request, and completes the result</description>

  <dependencies>
    <dependency>
      <groupId>org.limen</groupId>
      <artifactId>limen-files</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.limen</groupId>
      <artifactId>limen-report</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.tomlj</groupId>
      <artifactId>tomlj</artifactId>
      <version>2.2.0</version>
    </dependency>
  </dependencies>
</project>
