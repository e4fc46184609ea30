<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.vrpmon</groupId>
    <artifactId>vrpmon-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>jumping-garch</artifactId>
  <description>An example of a model in a jar of its own. It is not part of the product.</description>

  <dependencies>
    <dependency>
      <groupId>io.vrpmon</groupId>
      <artifactId>vrpmon-model</artifactId>
      <scope>provided</scope>
    </dependency>
    <!-- The contract suite. -->
    <dependency>
      <groupId>io.vrpmon</groupId>
      <artifactId>vrpmon-model</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
