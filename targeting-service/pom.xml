<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.limen</groupId>
    <artifactId>limen</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>limen-targeting-service</artifactId>
  <description>Runs the fluctuation steps; returns estimates and influence functions</description>

  <properties>
    <main.class>org.limen.targeting.TargetingApplication</main.class>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.limen</groupId>
      <artifactId>limen-service-support</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
