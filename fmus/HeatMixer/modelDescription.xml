<?xml version='1.0' encoding='UTF-8'?>
<fmiModelDescription fmiVersion="2.0" modelName="HeatMixer" guid="placeholder" description="The temperature at a node or a supply, where all that arrives mixes by enthalpy." license="MIT" generationTool="gasfmu 0.2.0" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="HeatMixer" needsExecutionTool="true" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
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
    <Unit name="m3">
      <BaseUnit m="3"/>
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
    <ScalarVariable name="p" valueReference="1" description="Absolute pressure" causality="input" variability="continuous">
      <Real unit="Pa" displayUnit="bar" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="load" valueReference="2" description="The demand with a minus sign" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="injection" valueReference="3" description="The injection" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="held_back" valueReference="4" description="The flow q of the node's Curtailment, if it has one" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="temperature" valueReference="5" description="Temperature of what enters from outside" causality="input" variability="continuous">
      <Real unit="K" min="1.0" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="ground_temperature" valueReference="6" description="Temperature of the surroundings" causality="input" variability="continuous">
      <Real unit="K" min="1.0" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="heat_transfer" valueReference="7" description="Heat transfer per inner surface" causality="input" variability="continuous">
      <Real unit="W/(m2.K)" min="0.0" start="2.0"/>
    </ScalarVariable>
    <ScalarVariable name="q1" valueReference="8" description="Standard volume flow in through port 1" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q2" valueReference="9" description="Standard volume flow in through port 2" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q3" valueReference="10" description="Standard volume flow in through port 3" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q4" valueReference="11" description="Standard volume flow in through port 4" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q5" valueReference="12" description="Standard volume flow in through port 5" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q6" valueReference="13" description="Standard volume flow in through port 6" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q7" valueReference="14" description="Standard volume flow in through port 7" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q8" valueReference="15" description="Standard volume flow in through port 8" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="in1" valueReference="16" description="Temperature of the gas that arrives" causality="input" variability="continuous">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="in2" valueReference="17" description="Temperature of the gas that arrives" causality="input" variability="continuous">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="in3" valueReference="18" description="Temperature of the gas that arrives" causality="input" variability="continuous">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="in4" valueReference="19" description="Temperature of the gas that arrives" causality="input" variability="continuous">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="in5" valueReference="20" description="Temperature of the gas that arrives" causality="input" variability="continuous">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="in6" valueReference="21" description="Temperature of the gas that arrives" causality="input" variability="continuous">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="in7" valueReference="22" description="Temperature of the gas that arrives" causality="input" variability="continuous">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="in8" valueReference="23" description="Temperature of the gas that arrives" causality="input" variability="continuous">
      <Real unit="K" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="held1.swell" valueReference="24" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="held1.swell_slope" valueReference="25" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1/Pa" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="held2.swell" valueReference="26" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="held2.swell_slope" valueReference="27" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1/Pa" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="held3.swell" valueReference="28" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="held3.swell_slope" valueReference="29" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1/Pa" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="held4.swell" valueReference="30" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="held4.swell_slope" valueReference="31" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1/Pa" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="held5.swell" valueReference="32" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="held5.swell_slope" valueReference="33" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1/Pa" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="held6.swell" valueReference="34" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="held6.swell_slope" valueReference="35" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1/Pa" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="held7.swell" valueReference="36" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="held7.swell_slope" valueReference="37" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1/Pa" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="held8.swell" valueReference="38" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="held8.swell_slope" valueReference="39" description="From the HeatCells" causality="input" variability="continuous">
      <Real unit="1/Pa" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="T" valueReference="40" description="Temperature" causality="output" variability="continuous">
      <Real unit="K"/>
    </ScalarVariable>
    <ScalarVariable name="store.swell" valueReference="41" description="Room that a standard volume takes, over that of gas.*, at 0 Pa" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="store.swell_slope" valueReference="42" description="Rise of that ratio with the pressure" causality="output" variability="continuous">
      <Real unit="1/Pa"/>
    </ScalarVariable>
    <ScalarVariable name="volume" valueReference="43" description="Volume besides that of the pipes" causality="parameter" variability="fixed">
      <Real unit="m3" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="half1" valueReference="44" description="Half the volume of the pipe there" causality="parameter" variability="fixed">
      <Real unit="m3" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="half2" valueReference="45" description="Half the volume of the pipe there" causality="parameter" variability="fixed">
      <Real unit="m3" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="half3" valueReference="46" description="Half the volume of the pipe there" causality="parameter" variability="fixed">
      <Real unit="m3" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="half4" valueReference="47" description="Half the volume of the pipe there" causality="parameter" variability="fixed">
      <Real unit="m3" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="half5" valueReference="48" description="Half the volume of the pipe there" causality="parameter" variability="fixed">
      <Real unit="m3" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="half6" valueReference="49" description="Half the volume of the pipe there" causality="parameter" variability="fixed">
      <Real unit="m3" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="half7" valueReference="50" description="Half the volume of the pipe there" causality="parameter" variability="fixed">
      <Real unit="m3" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="half8" valueReference="51" description="Half the volume of the pipe there" causality="parameter" variability="fixed">
      <Real unit="m3" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="is_supply" valueReference="52" description="It feeds whatever its ports take" causality="parameter" variability="fixed">
      <Boolean start="false"/>
    </ScalarVariable>
    <ScalarVariable name="T_start" valueReference="53" description="Initial temperature" causality="parameter" variability="fixed">
      <Real unit="K" min="1.0" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="p_start" valueReference="54" description="Initial pressure" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="lag" valueReference="55" description="Time in which it follows the pressure" causality="parameter" variability="fixed">
      <Real unit="s" min="0.001" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="stored_swell" valueReference="56" description="Swell of all that the Node stores, at 0 Pa" causality="local" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="stored_rise" valueReference="57" description="Its rise over 100 bar" causality="local" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="p_seen" valueReference="58" description="The pressure, lagging" causality="local" variability="continuous">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="41" dependencies=""/>
      <Unknown index="42" dependencies=""/>
      <Unknown index="43" dependencies=""/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="41" dependencies="54"/>
      <Unknown index="42" dependencies="25 27 29 31 33 35 37 39 44 45 46 47 48 49 50 51 52 54 55"/>
      <Unknown index="43" dependencies="26 28 30 32 34 36 38 40 44 45 46 47 48 49 50 51 52 54 55"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
