<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.quickmatch</groupId>
    <artifactId>quickmatch</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>python</artifactId>
  <description>The pyspark package, and the Java that runs its driver and workers. It ships as a Python job's jar.</description>

  <dependencies>
    <dependency>
      <groupId>dev.quickmatch</groupId>
      <artifactId>rdd-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>net.sf.py4j</groupId>
      <artifactId>py4j</artifactId>
      <version>0.10.9.9</version>
    </dependency>
    <dependency>
      <groupId>net.razorvine</groupId>
      <artifactId>pickle</artifactId>
      <version>1.5</version>
    </dependency>
  </dependencies>

  <build>
    <finalName>quickmatch-python</finalName>
    <resources>
      <resource>
        <directory>src/main/python</directory>
        <targetPath>python</targetPath>
        <excludes>
          <exclude>**/__pycache__/**</exclude>
        </excludes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.0</version>
        <configuration>
          <executable>python3</executable>
        </configuration>
        <executions>
          <execution>
            <id>libraries</id>
            <phase>process-resources</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <arguments>
                <argument>packaging/vendor.py</argument>
                <argument>${project.build.directory}</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- For bin/common.sh, which makes these a Python job's jars. The file's time is that of the last build. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>build-classpath</goal>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeArtifactIds>py4j,pickle</includeArtifactIds>
              <outputFile>${project.build.directory}/classpath.txt</outputFile>
              <regenerateFile>true</regenerateFile>
              <overWriteReleases>true</overWriteReleases>
              <silent>true</silent>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
