<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.limen</groupId>
    <artifactId>limen</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>limen-gateway-service</artifactId>
  <description>Files in and reports out, over gRPC and HTTP; the web page</description>

  <properties>
    <main.class>org.limen.gateway.GatewayApplication</main.class>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.limen</groupId>
      <artifactId>limen-runner</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>commons-fileupload</groupId>
      <artifactId>commons-fileupload</artifactId>
      <version>1.6.0</version>
    </dependency>
    <dependency>
      <groupId>io.projectreactor</groupId>
      <artifactId>reactor-core</artifactId>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <directory>../examples</directory>
        <targetPath>org/limen/gateway/page</targetPath>
        <includes>
          <include>simulated-trial.*</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
