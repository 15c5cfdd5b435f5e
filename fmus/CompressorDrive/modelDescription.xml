<?xml version='1.0' encoding='UTF-8'?>
<fmiModelDescription fmiVersion="2.0" modelName="CompressorDrive" guid="placeholder" description="An electric compressor drive: shaft power and voltage in, electrical load out." license="MIT" generationTool="gasfmu 0.2.0" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="CompressorDrive" needsExecutionTool="true" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
  <UnitDefinitions>
    <Unit name="1">
      <BaseUnit/>
    </Unit>
    <Unit name="W">
      <BaseUnit kg="1" m="2" s="-3"/>
    </Unit>
    <Unit name="s">
      <BaseUnit s="1"/>
    </Unit>
    <Unit name="var">
      <BaseUnit kg="1" m="2" s="-3"/>
    </Unit>
  </UnitDefinitions>
  <LogCategories>
    <Category name="logStatusWarning"/>
    <Category name="logStatusDiscard"/>
    <Category name="logStatusError"/>
  </LogCategories>
  <DefaultExperiment startTime="0.0" stopTime="3600.0" stepSize="60.0"/>
  <ModelVariables>
    <ScalarVariable name="time" valueReference="0" description="Simulation time" causality="independent" variability="continuous">
      <Real unit="s"/>
    </ScalarVariable>
    <ScalarVariable name="shaft_power" valueReference="1" description="Shaft power that the compressor takes" causality="input" variability="continuous">
      <Real unit="W" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="voltage" valueReference="2" description="Voltage at the terminals, per unit" causality="input" variability="continuous">
      <Real unit="1" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="power" valueReference="3" description="Active power drawn" causality="output" variability="continuous">
      <Real unit="W"/>
    </ScalarVariable>
    <ScalarVariable name="reactive_power" valueReference="4" description="Reactive power drawn" causality="output" variability="continuous">
      <Real unit="var"/>
    </ScalarVariable>
    <ScalarVariable name="max_shaft_power" valueReference="5" description="Most shaft power that the voltage allows" causality="output" variability="continuous">
      <Real unit="W"/>
    </ScalarVariable>
    <ScalarVariable name="rating" valueReference="6" description="Shaft power at full load" causality="parameter" variability="fixed">
      <Real unit="W" min="0.0" start="20000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="efficiency" valueReference="7" description="Shaft power over active power" causality="parameter" variability="fixed">
      <Real unit="1" min="0.01" max="1.0" start="0.95"/>
    </ScalarVariable>
    <ScalarVariable name="power_factor" valueReference="8" description="Lagging power factor" causality="parameter" variability="fixed">
      <Real unit="1" min="0.01" max="1.0" start="0.9"/>
    </ScalarVariable>
    <ScalarVariable name="voltage_derate" valueReference="9" description="Voltage below which it derates" causality="parameter" variability="fixed">
      <Real unit="1" min="0.0" start="0.9"/>
    </ScalarVariable>
    <ScalarVariable name="voltage_stop" valueReference="10" description="Voltage at which it stops" causality="parameter" variability="fixed">
      <Real unit="1" min="0.0" start="0.7"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="4" dependencies="2"/>
      <Unknown index="5" dependencies="2"/>
      <Unknown index="6" dependencies="3"/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="4" dependencies="2 8"/>
      <Unknown index="5" dependencies="2 8 9"/>
      <Unknown index="6" dependencies="3 7 10 11"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
