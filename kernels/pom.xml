<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.vrpmon</groupId>
    <artifactId>vrpmon-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>vrpmon-kernels</artifactId>
  <description>Hot loops on primitive arrays. Internal.</description>

  <properties>
    <!-- Java 17 cannot silence its warning about the incubating Vector API. -->
    <lint.failOnWarning>false</lint.failOnWarning>
    <jcuda.version>12.6.0</jcuda.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.jcuda</groupId>
      <artifactId>jcuda</artifactId>
      <version>${jcuda.version}</version>
      <exclusions>
        <!-- Its own choice of natives fails to resolve on platforms that have none. -->
        <exclusion>
          <groupId>org.jcuda</groupId>
          <artifactId>jcuda-natives</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.jcuda</groupId>
      <artifactId>jcuda-natives</artifactId>
      <version>${jcuda.version}</version>
      <classifier>linux-x86_64</classifier>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <!-- A missing or unusable nvcc leaves the GPU kernels out; the tests then say so. -->
          <execution>
            <id>compile-ptx</id>
            <phase>process-resources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="ptx" location="${project.build.outputDirectory}/io/vrpmon/internal/kernels/cuda"/>
                <mkdir dir="${ptx}"/>
                <dependset>
                  <srcfileset dir="src/main/cuda"/>
                  <targetfileset dir="${ptx}" includes="*.ptx *.fatbin"/>
                </dependset>
                <property environment="shell"/>
                <available property="has.nvcc" file="nvcc" filepath="${shell.PATH}"/>
                <apply executable="nvcc" dest="${ptx}">
                  <arg value="--options-file"/>
                  <arg file="src/main/cuda/nvcc.options"/>
                  <srcfile/>
                  <arg value="-o"/>
                  <targetfile/>
                  <fileset dir="src/main/cuda" includes="none">
                    <include name="*.cu" if="has.nvcc"/>
                  </fileset>
                  <globmapper from="*.cu" to="*.ptx"/>
                </apply>
                <!-- Machine code beside the PTX, which a driver older than the compiler refuses. -->
                <apply executable="nvcc" dest="${ptx}">
                  <arg line="--fatbin --no-compress --fmad=false"/>
                  <arg value="--generate-code=arch=compute_75,code=[sm_75,sm_80,sm_90,compute_75]"/>
                  <srcfile/>
                  <arg value="-o"/>
                  <targetfile/>
                  <fileset dir="${ptx}" includes="none">
                    <include name="*.ptx" if="has.nvcc"/>
                  </fileset>
                  <globmapper from="*.ptx" to="*.fatbin"/>
                </apply>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs>
            <arg>--add-modules=jdk.incubator.vector</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
