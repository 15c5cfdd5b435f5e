<?xml version='1.0' encoding='UTF-8'?>
<fmiModelDescription fmiVersion="2.0" modelName="Node" guid="placeholder" description="A junction that stores gas: flows in, pressure out." license="MIT" generationTool="gasfmu 0.2.0" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="Node" needsExecutionTool="true" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
  <UnitDefinitions>
    <Unit name="1">
      <BaseUnit/>
    </Unit>
    <Unit name="J/(kg.K)">
      <BaseUnit m="2" s="-2" K="-1"/>
    </Unit>
    <Unit name="J/kg">
      <BaseUnit m="2" s="-2"/>
    </Unit>
    <Unit name="K">
      <BaseUnit K="1"/>
    </Unit>
    <Unit name="Pa">
      <BaseUnit kg="1" m="-1" s="-2"/>
      <DisplayUnit name="bar" factor="1e-05"/>
    </Unit>
    <Unit name="Pa.s">
      <BaseUnit kg="1" m="-1" s="-1"/>
    </Unit>
    <Unit name="kg/m3">
      <BaseUnit kg="1" m="-3"/>
    </Unit>
    <Unit name="m3">
      <BaseUnit m="3"/>
    </Unit>
    <Unit name="m3/Pa">
      <BaseUnit kg="-1" m="4" s="2"/>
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
    <ScalarVariable name="p" valueReference="1" description="Absolute pressure" causality="output" variability="continuous">
      <Real unit="Pa" displayUnit="bar" min="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="linepack" valueReference="2" description="Stored gas as standard volume" causality="output" variability="continuous">
      <Real unit="m3" min="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="injection" valueReference="3" description="Standard volume flow in from outside; a load is negative" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q1" valueReference="4" description="Standard volume flow in through port 1" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q2" valueReference="5" description="Standard volume flow in through port 2" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q3" valueReference="6" description="Standard volume flow in through port 3" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q4" valueReference="7" description="Standard volume flow in through port 4" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q5" valueReference="8" description="Standard volume flow in through port 5" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q6" valueReference="9" description="Standard volume flow in through port 6" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q7" valueReference="10" description="Standard volume flow in through port 7" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q8" valueReference="11" description="Standard volume flow in through port 8" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="c1" valueReference="12" description="Capacity at port 1" causality="input" variability="continuous">
      <Real unit="m3/Pa" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="c2" valueReference="13" description="Capacity at port 2" causality="input" variability="continuous">
      <Real unit="m3/Pa" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="c3" valueReference="14" description="Capacity at port 3" causality="input" variability="continuous">
      <Real unit="m3/Pa" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="c4" valueReference="15" description="Capacity at port 4" causality="input" variability="continuous">
      <Real unit="m3/Pa" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="c5" valueReference="16" description="Capacity at port 5" causality="input" variability="continuous">
      <Real unit="m3/Pa" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="c6" valueReference="17" description="Capacity at port 6" causality="input" variability="continuous">
      <Real unit="m3/Pa" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="c7" valueReference="18" description="Capacity at port 7" causality="input" variability="continuous">
      <Real unit="m3/Pa" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="c8" valueReference="19" description="Capacity at port 8" causality="input" variability="continuous">
      <Real unit="m3/Pa" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="volume" valueReference="20" description="Volume besides that of the pipes" causality="parameter" variability="fixed">
      <Real unit="m3" min="0.0" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="p_start" valueReference="21" description="Initial pressure" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="variant" valueReference="22" description="Model variant: 1 = phs, 2 = lumped, 3 = real" causality="parameter" variability="fixed">
      <Integer min="1" max="3" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="gas.specific_gas_constant" valueReference="23" description="Specific gas constant" causality="parameter" variability="fixed">
      <Real unit="J/(kg.K)" min="1.0" start="518.28"/>
    </ScalarVariable>
    <ScalarVariable name="gas.temperature" valueReference="24" description="Temperature, the same everywhere" causality="parameter" variability="fixed">
      <Real unit="K" min="1.0" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity" valueReference="25" description="Dynamic viscosity" causality="parameter" variability="fixed">
      <Real unit="Pa.s" min="1e-09" start="1e-05"/>
    </ScalarVariable>
    <ScalarVariable name="gas.critical_pressure" valueReference="26" description="Critical or pseudo-critical pressure" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="4650000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.critical_temperature" valueReference="27" description="Critical or pseudo-critical temperature" causality="parameter" variability="fixed">
      <Real unit="K" min="1.0" start="190.55"/>
    </ScalarVariable>
    <ScalarVariable name="gas.calorific_value" valueReference="28" description="Gross calorific value" causality="parameter" variability="fixed">
      <Real unit="J/kg" min="0.0" start="55500000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.isentropic_exponent" valueReference="29" description="Isentropic exponent" causality="parameter" variability="fixed">
      <Real unit="1" min="1.01" start="1.31"/>
    </ScalarVariable>
    <ScalarVariable name="gas.standard_density" valueReference="30" description="Density at 0 degC and 1.01325 bar; 0 derives it" causality="parameter" variability="fixed">
      <Real unit="kg/m3" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.compressibility" valueReference="31" description="Fixed compressibility factor; 0 uses Papay's" causality="parameter" variability="fixed">
      <Real unit="1" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.bulk_modulus" valueReference="32" description="Bulk modulus of a liquid; 0 for a gas" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_1" valueReference="33" description="Adds this times (p/100 bar)^1 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_2" valueReference="34" description="Adds this times (p/100 bar)^2 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_3" valueReference="35" description="Adds this times (p/100 bar)^3 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_4" valueReference="36" description="Adds this times (p/100 bar)^4 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_5" valueReference="37" description="Adds this times (p/100 bar)^5 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_6" valueReference="38" description="Adds this times (p/100 bar)^6 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_7" valueReference="39" description="Adds this times (p/100 bar)^7 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_8" valueReference="40" description="Adds this times (p/100 bar)^8 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.series_limit" valueReference="41" description="Pressure up to which the series hold" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" max="1000000000.0" start="20000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_1" valueReference="42" description="Adds this share times (p/100 bar)^1 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_2" valueReference="43" description="Adds this share times (p/100 bar)^2 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_3" valueReference="44" description="Adds this share times (p/100 bar)^3 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="level" valueReference="45" description="Pressure, or p/Z(p) in the real-gas variant" causality="local" variability="continuous">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.level_start" valueReference="46" description="Level to resume at; 0 takes p_start's" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.theta" valueReference="47" description="0: integrate each step accurately; above 0: take one theta step and show its stage values" causality="input" variability="continuous">
      <Real unit="1" min="0.0" max="1.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.p_guess" valueReference="48" description="Pressure to linearise at" causality="input" variability="continuous">
      <Real unit="Pa" displayUnit="bar" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.level" valueReference="49" description="Level at that pressure" causality="output" variability="continuous">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.slope" valueReference="50" description="Slope of the level at that pressure" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.capacity" valueReference="51" description="Capacity of the own volume at that pressure" causality="output" variability="continuous">
      <Real unit="m3/Pa"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.tau" valueReference="52" description="Above 0: a step ends with the state at state + carry + tau * (its rate there)" causality="input" variability="continuous">
      <Real unit="s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.carry" valueReference="53" description="What the earlier stages of a step add to the state" causality="input" variability="continuous">
      <Real unit="Pa" displayUnit="bar" start="0.0"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="2" dependencies=""/>
      <Unknown index="3" dependencies="13 14 15 16 17 18 19 20"/>
      <Unknown index="50" dependencies="49"/>
      <Unknown index="51" dependencies="49"/>
      <Unknown index="52" dependencies="49"/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="2" dependencies="22 23 25 27 28 32 33 34 35 36 37 38 39 40 41 42 47"/>
      <Unknown index="3" dependencies="13 14 15 16 17 18 19 20 21 22 23 24 25 27 28 31 32 33 34 35 36 37 38 39 40 41 42 47"/>
      <Unknown index="50" dependencies="23 25 27 28 32 33 34 35 36 37 38 39 40 41 42 49"/>
      <Unknown index="51" dependencies="23 25 27 28 32 33 34 35 36 37 38 39 40 41 42 49"/>
      <Unknown index="52" dependencies="21 22 23 24 25 27 28 31 32 33 34 35 36 37 38 39 40 41 42 49"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
