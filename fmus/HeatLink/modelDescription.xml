<?xml version='1.0' encoding='UTF-8'?>
<fmiModelDescription fmiVersion="2.0" modelName="HeatLink" guid="placeholder" description="What a valve, a station, a well or a leak does to the temperature of its gas." license="MIT" generationTool="gasfmu 0.2.0" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="HeatLink" needsExecutionTool="true" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
  <UnitDefinitions>
    <Unit name="1">
      <BaseUnit/>
    </Unit>
    <Unit name="1/Pa">
      <BaseUnit kg="-1" m="1" s="2"/>
    </Unit>
    <Unit name="J/m3">
      <BaseUnit kg="1" m="-1" s="-2"/>
    </Unit>
    <Unit name="K">
      <BaseUnit K="1"/>
    </Unit>
    <Unit name="Pa">
      <BaseUnit kg="1" m="-1" s="-2"/>
      <DisplayUnit name="bar" factor="1e-05"/>
    </Unit>
    <Unit name="W">
      <BaseUnit kg="1" m="2" s="-3"/>
    </Unit>
    <Unit name="m">
      <BaseUnit m="1"/>
    </Unit>
    <Unit name="m3/s">
      <BaseUnit m="3" s="-1"/>
    </Unit>
    <Unit name="s">
      <BaseUnit s="1"/>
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
    <ScalarVariable name="q" valueReference="1" description="Standard volume flow from a to b" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="pa" valueReference="2" description="Pressure at end a" causality="input" variability="continuous">
      <Real unit="Pa" displayUnit="bar" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="pb" valueReference="3" description="Pressure at end b" causality="input" variability="continuous">
      <Real unit="Pa" displayUnit="bar" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="Ta" valueReference="4" description="Temperature of the node at a" causality="input" variability="continuous">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="Tb" valueReference="5" description="Temperature of the node at b" causality="input" variability="continuous">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="out_a" valueReference="6" description="Temperature of gas that leaves at a" causality="output" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="out_b" valueReference="7" description="Temperature of gas that leaves at b" causality="output" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="height_a" valueReference="8" description="Height of end a" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="height_b" valueReference="9" description="Height of end b" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="lag" valueReference="10" description="Time in which it follows the pressure" causality="parameter" variability="fixed">
      <Real unit="s" min="0.001" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="work" valueReference="11" description="Enthalpy that a standard volume gains from a to b" causality="input" variability="continuous">
      <Real unit="J/m3" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="preheat_to" valueReference="12" description="Least temperature at b; 0 has no preheater" causality="input" variability="continuous">
      <Real unit="K" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="cool_to" valueReference="13" description="Greatest temperature at b; 0 has no cooler" causality="input" variability="continuous">
      <Real unit="K" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="store_at" valueReference="14" description="Temperature of gas that is put into a storage at a" causality="input" variability="continuous">
      <Real unit="K" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bypass" valueReference="15" description="Gas passes freely both ways" causality="input" variability="discrete">
      <Boolean start="false"/>
    </ScalarVariable>
    <ScalarVariable name="heat" valueReference="16" description="Heat that the preheater gives" causality="output" variability="continuous">
      <Real unit="W"/>
    </ScalarVariable>
    <ScalarVariable name="cooling" valueReference="17" description="Heat that the cooler takes" causality="output" variability="continuous">
      <Real unit="W"/>
    </ScalarVariable>
    <ScalarVariable name="mix.swell" valueReference="18" description="Room that a standard volume takes, over that of gas.*, at 0 Pa" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="mix.swell_slope" valueReference="19" description="Rise of that ratio with the pressure" causality="output" variability="continuous">
      <Real unit="1/Pa"/>
    </ScalarVariable>
    <ScalarVariable name="mix.density" valueReference="20" description="Standard density over that of gas.*" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="mix.viscosity" valueReference="21" description="Viscosity over that of gas.*" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="mix.exponent" valueReference="22" description="Isentropic exponent over that of gas.*" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="compresses" valueReference="23" description="The device is a compressor" causality="parameter" variability="fixed">
      <Boolean start="false"/>
    </ScalarVariable>
    <ScalarVariable name="backward_start" valueReference="24" description="1 if gas flows from b to a at the start" causality="parameter" variability="fixed">
      <Real unit="1" min="0.0" max="1.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="backward" valueReference="25" description="Share of the gas from b in the device, lagging" causality="local" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="7" dependencies="3 4 6 15"/>
      <Unknown index="8" dependencies="3 4 5 12 13 14 16"/>
      <Unknown index="17" dependencies="2 3 4 5 12 13 16"/>
      <Unknown index="18" dependencies="2 3 4 5 12 14 16"/>
      <Unknown index="19" dependencies="3 4 5 6"/>
      <Unknown index="20" dependencies="3 4 5 6"/>
      <Unknown index="21" dependencies=""/>
      <Unknown index="22" dependencies=""/>
      <Unknown index="23" dependencies="3 4 5"/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="7" dependencies="3 4 6 9 10 15"/>
      <Unknown index="8" dependencies="3 4 5 9 10 12 13 14 16"/>
      <Unknown index="17" dependencies="2 3 4 5 9 10 12 13 16"/>
      <Unknown index="18" dependencies="2 3 4 5 9 10 12 14 16"/>
      <Unknown index="19" dependencies="3 4 5 6 25"/>
      <Unknown index="20" dependencies="3 4 5 6 25"/>
      <Unknown index="21" dependencies=""/>
      <Unknown index="22" dependencies=""/>
      <Unknown index="23" dependencies="3 4 5 24"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
