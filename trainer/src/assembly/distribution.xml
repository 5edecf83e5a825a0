<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>distribution</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <!-- The main archive's folder, so that this one unpacks over it. -->
  <baseDirectory>kindred-${project.version}</baseDirectory>
  <fileSets>
    <fileSet>
      <directory>target/trainer</directory>
      <outputDirectory>trainer</outputDirectory>
      <includes>
        <include>*.jar</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
