<?xml version='1.0' encoding='UTF-8'?>
<fmiModelDescription fmiVersion="2.0" modelName="Leak" guid="placeholder" description="A hole to the open air: pressure in, flow out." license="MIT" generationTool="gasfmu 0.2.0" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="Leak" needsExecutionTool="true" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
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
    <Unit name="m">
      <BaseUnit m="1"/>
    </Unit>
    <Unit name="m3/(s.Pa)">
      <BaseUnit kg="-1" m="4" s="1"/>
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
    <ScalarVariable name="pa" valueReference="1" description="Absolute pressure at end a" causality="input" variability="continuous">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="q" valueReference="2" description="Standard volume flow that leaves the node" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="qa" valueReference="3" description="Standard volume flow into the node at end a" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="open" valueReference="4" description="The hole is open" causality="input" variability="discrete">
      <Boolean start="true"/>
    </ScalarVariable>
    <ScalarVariable name="diameter" valueReference="5" description="Diameter of the hole" causality="parameter" variability="fixed">
      <Real unit="m" min="1e-05" start="0.05"/>
    </ScalarVariable>
    <ScalarVariable name="discharge_coefficient" valueReference="6" description="Flow over that of a nozzle" causality="parameter" variability="fixed">
      <Real unit="1" min="0.01" max="1.0" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="ambient_pressure" valueReference="7" description="Pressure outside" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="101325.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.specific_gas_constant" valueReference="8" description="Specific gas constant" causality="parameter" variability="fixed">
      <Real unit="J/(kg.K)" min="1.0" start="518.28"/>
    </ScalarVariable>
    <ScalarVariable name="gas.temperature" valueReference="9" description="Temperature, the same everywhere" causality="parameter" variability="fixed">
      <Real unit="K" min="1.0" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity" valueReference="10" description="Dynamic viscosity" causality="parameter" variability="fixed">
      <Real unit="Pa.s" min="1e-09" start="1e-05"/>
    </ScalarVariable>
    <ScalarVariable name="gas.critical_pressure" valueReference="11" description="Critical or pseudo-critical pressure" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="4650000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.critical_temperature" valueReference="12" description="Critical or pseudo-critical temperature" causality="parameter" variability="fixed">
      <Real unit="K" min="1.0" start="190.55"/>
    </ScalarVariable>
    <ScalarVariable name="gas.calorific_value" valueReference="13" description="Gross calorific value" causality="parameter" variability="fixed">
      <Real unit="J/kg" min="0.0" start="55500000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.isentropic_exponent" valueReference="14" description="Isentropic exponent" causality="parameter" variability="fixed">
      <Real unit="1" min="1.01" start="1.31"/>
    </ScalarVariable>
    <ScalarVariable name="gas.standard_density" valueReference="15" description="Density at 0 degC and 1.01325 bar; 0 derives it" causality="parameter" variability="fixed">
      <Real unit="kg/m3" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.compressibility" valueReference="16" description="Fixed compressibility factor; 0 uses Papay's" causality="parameter" variability="fixed">
      <Real unit="1" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.bulk_modulus" valueReference="17" description="Bulk modulus of a liquid; 0 for a gas" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_1" valueReference="18" description="Adds this times (p/100 bar)^1 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_2" valueReference="19" description="Adds this times (p/100 bar)^2 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_3" valueReference="20" description="Adds this times (p/100 bar)^3 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_4" valueReference="21" description="Adds this times (p/100 bar)^4 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_5" valueReference="22" description="Adds this times (p/100 bar)^5 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_6" valueReference="23" description="Adds this times (p/100 bar)^6 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_7" valueReference="24" description="Adds this times (p/100 bar)^7 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_8" valueReference="25" description="Adds this times (p/100 bar)^8 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.series_limit" valueReference="26" description="Pressure up to which the series hold" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" max="1000000000.0" start="20000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_1" valueReference="27" description="Adds this share times (p/100 bar)^1 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_2" valueReference="28" description="Adds this share times (p/100 bar)^2 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_3" valueReference="29" description="Adds this share times (p/100 bar)^3 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.drawn" valueReference="30" description="Flow that leaves the node, as the master has found it" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.theta" valueReference="31" description="0: integrate each step accurately; above 0: take one theta step and show its stage values" causality="input" variability="continuous">
      <Real unit="1" min="0.0" max="1.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.q_guess" valueReference="32" description="Flow at which a theta step is linearised" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.q" valueReference="33" description="Flow of the linearised step" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.slope_a" valueReference="34" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.slope_b" valueReference="35" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.tau" valueReference="36" description="Above 0: a step ends with the state at state + carry + tau * (its rate there)" causality="input" variability="continuous">
      <Real unit="s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.carry" valueReference="37" description="What the earlier stages of a step add to the state" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_q" valueReference="38" description="Flow after a step with this tau, linearised at q_guess" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_slope_a" valueReference="39" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_slope_b" valueReference="40" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.offtake" valueReference="41" description="Flow that is drawn at end a, at q_guess" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.offtake_slope_a" valueReference="42" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.offtake_slope_b" valueReference="43" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.offtake_slope_q" valueReference="44" description="Slope of that flow against q" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.mode" valueReference="45" description="What sets the flow: 0 = open, 1 = holding, 2 = throttling, 3 = shut, 4 = flow, 5 = max_ratio, 6 = max_power, 7 = choked, 8 = max_flow, 9 = min_inlet_pressure, 10 = max_outlet_pressure, 11 = max_withdrawal, 12 = max_injection, 13 = empty, 14 = full, 15 = curtailed, 16 = max_speed, 17 = drive_power, 18 = max_torque, 19 = surge, 20 = min_speed, 21 = choke" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="3" dependencies="2 5"/>
      <Unknown index="4" dependencies="2 5"/>
      <Unknown index="31" dependencies="2 5 32 33 37"/>
      <Unknown index="34" dependencies=""/>
      <Unknown index="35" dependencies=""/>
      <Unknown index="36" dependencies=""/>
      <Unknown index="39" dependencies="2 5 33 37"/>
      <Unknown index="40" dependencies="2 5 33 37"/>
      <Unknown index="41" dependencies=""/>
      <Unknown index="42" dependencies="33"/>
      <Unknown index="43" dependencies=""/>
      <Unknown index="44" dependencies=""/>
      <Unknown index="45" dependencies=""/>
      <Unknown index="46" dependencies="2 5"/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="3" dependencies="2 5 6 7 8 9 10 12 13 15 16 17 18 19 20 21 22 23 24 25 26 27"/>
      <Unknown index="4" dependencies="2 5 6 7 8 9 10 12 13 15 16 17 18 19 20 21 22 23 24 25 26 27"/>
      <Unknown index="31" dependencies="2 5 6 7 8 9 10 12 13 15 16 17 18 19 20 21 22 23 24 25 26 27 32 33 37"/>
      <Unknown index="34" dependencies=""/>
      <Unknown index="35" dependencies=""/>
      <Unknown index="36" dependencies=""/>
      <Unknown index="39" dependencies="2 5 6 7 8 9 10 12 13 15 16 17 18 19 20 21 22 23 24 25 26 27 33 37"/>
      <Unknown index="40" dependencies="2 5 6 7 8 9 10 12 13 15 16 17 18 19 20 21 22 23 24 25 26 27 33 37"/>
      <Unknown index="41" dependencies=""/>
      <Unknown index="42" dependencies="33"/>
      <Unknown index="43" dependencies=""/>
      <Unknown index="44" dependencies=""/>
      <Unknown index="45" dependencies=""/>
      <Unknown index="46" dependencies="2 5 8 15 18"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
