<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is Spotless's job; this holds names, size and the rules that keep results reproducible. -->
<module name="Checker">
  <property name="fileExtensions" value="java"/>
  <module name="FileLength">
    <property name="max" value="500"/>
  </module>
  <module name="SuppressionSingleFilter">
    <property name="id" value="portableMath"/>
    <property name="files" value="[\\/]src[\\/]test[\\/]|[\\/](streams|app|replay|benchmarks)[\\/](?!.*[\\/]internal[\\/](kernels|model)[\\/])"/>
  </module>
  <module name="SuppressionSingleFilter">
    <property name="id" value="libraryJavadoc"/>
    <property name="files" value="^(?!.*[\\/]src[\\/]main[\\/]java[\\/]io[\\/]vrpmon[\\/]\w+\.java$)"/>
  </module>
  <module name="TreeWalker">
    <module name="MissingJavadocType">
      <property name="id" value="libraryJavadoc"/>
    </module>
    <module name="MissingJavadocMethod">
      <property name="id" value="libraryJavadoc"/>
    </module>
    <module name="RegexpSinglelineJava">
      <property name="id" value="portableMath"/>
      <property name="format" value="\bMath(\.|::)(exp|expm1|log|log10|log1p|pow|sin|cos|tan|atan|atan2|sinh|cosh|tanh|cbrt|hypot|random)\b"/>
      <property name="ignoreComments" value="true"/>
      <property name="message" value="Math's last bit varies by JVM and compiler tier: use PortableMath or StrictMath."/>
    </module>
    <module name="AvoidStarImport"/>
    <module name="ConstantName"/>
    <module name="EmptyCatchBlock"/>
    <module name="EmptyStatement"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="FinalClass"/>
    <module name="LocalVariableName"/>
    <module name="MemberName"/>
    <module name="MethodName"/>
    <module name="ModifierOrder"/>
    <module name="NeedBraces"/>
    <module name="OneStatementPerLine"/>
    <module name="OneTopLevelClass"/>
    <module name="PackageName"/>
    <module name="ParameterName"/>
    <module name="RecordComponentName"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="SimplifyBooleanReturn"/>
    <module name="StringLiteralEquality"/>
    <module name="TodoComment">
      <property name="format" value="TODO|FIXME"/>
    </module>
    <module name="TypeName"/>
    <module name="UnusedImports"/>
    <module name="UnusedLocalVariable"/>
  </module>
</module>
