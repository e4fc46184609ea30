<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.vrpmon</groupId>
    <artifactId>vrpmon-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>vrpmon-app</artifactId>
  <description>The command line, configuration and wiring. Internal.</description>

  <dependencies>
    <dependency>
      <groupId>io.vrpmon</groupId>
      <artifactId>vrpmon-streams</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vrpmon</groupId>
      <artifactId>vrpmon-replay-tools</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vrpmon</groupId>
      <artifactId>vrpmon-api</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>me.tongfei</groupId>
      <artifactId>progressbar</artifactId>
      <version>0.10.2</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-yaml</artifactId>
    </dependency>
    <!-- This scope sets apart the jars that only the sandbox needs: they go to lib/sandbox. -->
    <dependency>
      <groupId>io.vrpmon</groupId>
      <artifactId>vrpmon-sandbox</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.vrpmon</groupId>
      <artifactId>vrpmon-kernels</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.vrpmon</groupId>
      <artifactId>vrpmon-model</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.vrpmon</groupId>
      <artifactId>vrpmon-page</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <version>4.3.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>launcher-class-path</id>
            <phase>package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputFile>${project.build.directory}/libraries.txt</outputFile>
            </configuration>
          </execution>
          <execution>
            <id>launcher-sandbox-class-path</id>
            <phase>package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>provided</includeScope>
              <outputFile>${project.build.directory}/sandbox-libraries.txt</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>archive</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <!-- Copies two jars without the native code that vrpmon never loads, which is a third of the archive. -->
              <execution>
                <id>trim-natives</id>
                <phase>prepare-package</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <property name="trimmed" location="${project.build.directory}/trimmed"/>
                    <property name="rocksdb" location="${org.rocksdb:rocksdbjni:jar}"/>
                    <property name="jcuda" location="${org.jcuda:jcuda-natives:jar:linux-x86_64}"/>
                    <basename property="rocksdb.name" file="${rocksdb}"/>
                    <basename property="jcuda.name" file="${jcuda}"/>
                    <delete dir="${trimmed}"/>
                    <!-- The next step fills this, and would leave an older version of a jar in it. -->
                    <delete dir="${project.build.directory}/sandbox"/>
                    <zip destfile="${trimmed}/${rocksdb.name}" modificationtime="2026-01-01T00:00:00">
                      <zipfileset src="${rocksdb}" excludes="*linux32* *ppc64* *s390* *riscv*"/>
                    </zip>
                    <zip destfile="${trimmed}/${jcuda.name}" modificationtime="2026-01-01T00:00:00">
                      <zipfileset src="${jcuda}" excludes="lib/*PTXCompiler* lib/*Nvrtc*"/>
                    </zip>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <!-- The assembly's own choice by scope would also take the jars that lib has already. -->
              <execution>
                <id>sandbox-jars</id>
                <phase>package</phase>
                <goals>
                  <goal>copy-dependencies</goal>
                </goals>
                <configuration>
                  <includeScope>provided</includeScope>
                  <outputDirectory>${project.build.directory}/sandbox</outputDirectory>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <!-- This test needs the archive, so it has a name that the usual run passes over. -->
              <execution>
                <id>check-archive</id>
                <phase>verify</phase>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <test>ArchiveCheck</test>
                  <systemPropertyVariables>
                    <vrpmon.archive>${project.build.directory}/vrpmon-${project.version}.tar.gz</vrpmon.archive>
                  </systemPropertyVariables>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>single</goal>
                </goals>
                <configuration>
                  <descriptors>
                    <descriptor>src/assembly/archive.xml</descriptor>
                  </descriptors>
                  <finalName>vrpmon-${project.version}</finalName>
                  <appendAssemblyId>false</appendAssemblyId>
                  <attach>false</attach>
                  <tarLongFileMode>posix</tarLongFileMode>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
