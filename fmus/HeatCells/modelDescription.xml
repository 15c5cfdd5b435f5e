<?xml version='1.0' encoding='UTF-8'?>
<fmiModelDescription fmiVersion="2.0" modelName="HeatCells" guid="placeholder" description="The heat of the gas and the wall in one pipe segment, in cells." license="MIT" generationTool="gasfmu 0.2.0" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="HeatCells" needsExecutionTool="true" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
  <UnitDefinitions>
    <Unit name="1">
      <BaseUnit/>
    </Unit>
    <Unit name="1/Pa">
      <BaseUnit kg="-1" m="1" s="2"/>
    </Unit>
    <Unit name="K">
      <BaseUnit K="1"/>
    </Unit>
    <Unit name="Pa">
      <BaseUnit kg="1" m="-1" s="-2"/>
      <DisplayUnit name="bar" factor="1e-05"/>
    </Unit>
    <Unit name="W/(m2.K)">
      <BaseUnit kg="1" s="-3" K="-1"/>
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
    <ScalarVariable name="ground_temperature" valueReference="11" description="Temperature of the surroundings" causality="input" variability="continuous">
      <Real unit="K" min="1.0" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="heat_transfer" valueReference="12" description="Heat transfer per inner surface" causality="input" variability="continuous">
      <Real unit="W/(m2.K)" min="0.0" start="2.0"/>
    </ScalarVariable>
    <ScalarVariable name="mix.swell" valueReference="13" description="Room that a standard volume takes, over that of gas.*, at 0 Pa" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="mix.swell_slope" valueReference="14" description="Rise of that ratio with the pressure" causality="output" variability="continuous">
      <Real unit="1/Pa"/>
    </ScalarVariable>
    <ScalarVariable name="mix.density" valueReference="15" description="Standard density over that of gas.*" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="mix.viscosity" valueReference="16" description="Viscosity over that of gas.*" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="held_a.swell" valueReference="17" description="Room that a standard volume takes, over that of gas.*, at 0 Pa" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="held_a.swell_slope" valueReference="18" description="Rise of that ratio with the pressure" causality="output" variability="continuous">
      <Real unit="1/Pa"/>
    </ScalarVariable>
    <ScalarVariable name="held_b.swell" valueReference="19" description="Room that a standard volume takes, over that of gas.*, at 0 Pa" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="held_b.swell_slope" valueReference="20" description="Rise of that ratio with the pressure" causality="output" variability="continuous">
      <Real unit="1/Pa"/>
    </ScalarVariable>
    <ScalarVariable name="length" valueReference="21" description="Length of the segment" causality="parameter" variability="fixed">
      <Real unit="m" min="0.001" start="10000.0"/>
    </ScalarVariable>
    <ScalarVariable name="diameter" valueReference="22" description="Inner diameter" causality="parameter" variability="fixed">
      <Real unit="m" min="0.001" start="0.6"/>
    </ScalarVariable>
    <ScalarVariable name="wall_thickness" valueReference="23" description="Thickness of the steel wall" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="0.01"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[1]" valueReference="24" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[2]" valueReference="25" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[3]" valueReference="26" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[4]" valueReference="27" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[5]" valueReference="28" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[6]" valueReference="29" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[7]" valueReference="30" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[8]" valueReference="31" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[9]" valueReference="32" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[10]" valueReference="33" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[11]" valueReference="34" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[12]" valueReference="35" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[13]" valueReference="36" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[14]" valueReference="37" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[15]" valueReference="38" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T_start[16]" valueReference="39" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="T[1]" valueReference="40" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[2]" valueReference="41" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[3]" valueReference="42" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[4]" valueReference="43" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[5]" valueReference="44" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[6]" valueReference="45" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[7]" valueReference="46" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[8]" valueReference="47" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[9]" valueReference="48" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[10]" valueReference="49" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[11]" valueReference="50" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[12]" valueReference="51" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[13]" valueReference="52" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[14]" valueReference="53" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[15]" valueReference="54" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="T[16]" valueReference="55" description="Temperature of a cell" causality="local" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="pa_seen" valueReference="56" description="The pressure, lagging" causality="local" variability="continuous">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
    <ScalarVariable name="pb_seen" valueReference="57" description="The pressure, lagging" causality="local" variability="continuous">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="7" dependencies=""/>
      <Unknown index="8" dependencies=""/>
      <Unknown index="14" dependencies=""/>
      <Unknown index="15" dependencies=""/>
      <Unknown index="16" dependencies=""/>
      <Unknown index="17" dependencies=""/>
      <Unknown index="18" dependencies=""/>
      <Unknown index="19" dependencies=""/>
      <Unknown index="20" dependencies=""/>
      <Unknown index="21" dependencies=""/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="7" dependencies="3 4 9 10 25"/>
      <Unknown index="8" dependencies="3 4 9 10 40"/>
      <Unknown index="14" dependencies="3 4 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40"/>
      <Unknown index="15" dependencies="3 4 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40"/>
      <Unknown index="16" dependencies=""/>
      <Unknown index="17" dependencies="3 4 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40"/>
      <Unknown index="18" dependencies="3 4 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40"/>
      <Unknown index="19" dependencies="3 4 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40"/>
      <Unknown index="20" dependencies="3 4 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40"/>
      <Unknown index="21" dependencies="3 4 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
