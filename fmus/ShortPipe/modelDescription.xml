<?xml version='1.0' encoding='UTF-8'?>
<fmiModelDescription fmiVersion="2.0" modelName="ShortPipe" guid="placeholder" description="A connection with no length: pressures in, flow out." license="MIT" generationTool="gasfmu 0.2.0" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="ShortPipe" needsExecutionTool="true" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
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
    <Unit name="Pa.s/m3">
      <BaseUnit kg="1" m="-4" s="-1"/>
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
    <ScalarVariable name="pb" valueReference="2" description="Absolute pressure at end b" causality="input" variability="continuous">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="4900000.0"/>
    </ScalarVariable>
    <ScalarVariable name="q" valueReference="3" description="Standard volume flow from a to b" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="qa" valueReference="4" description="Standard volume flow into the node at end a" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="qb" valueReference="5" description="Standard volume flow into the node at end b" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="resistance" valueReference="6" description="Loss when fully open, which shares out flow in loops" causality="parameter" variability="fixed">
      <Real unit="Pa.s/m3" min="0.0001" start="0.01"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.theta" valueReference="7" description="0: integrate each step accurately; above 0: take one theta step and show its stage values" causality="input" variability="continuous">
      <Real unit="1" min="0.0" max="1.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.q_guess" valueReference="8" description="Flow at which a theta step is linearised" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.q" valueReference="9" description="Flow of the linearised step" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.slope_a" valueReference="10" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.slope_b" valueReference="11" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.tau" valueReference="12" description="Above 0: a step ends with the state at state + carry + tau * (its rate there)" causality="input" variability="continuous">
      <Real unit="s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.carry" valueReference="13" description="What the earlier stages of a step add to the state" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_q" valueReference="14" description="Flow after a step with this tau, linearised at q_guess" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_slope_a" valueReference="15" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_slope_b" valueReference="16" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.mode" valueReference="17" description="What sets the flow: 0 = open, 1 = holding, 2 = throttling, 3 = shut, 4 = flow, 5 = max_ratio, 6 = max_power, 7 = choked, 8 = max_flow, 9 = min_inlet_pressure, 10 = max_outlet_pressure, 11 = max_withdrawal, 12 = max_injection, 13 = empty, 14 = full, 15 = curtailed, 16 = max_speed, 17 = drive_power, 18 = max_torque, 19 = surge, 20 = min_speed, 21 = choke" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="height_a" valueReference="18" description="Height of end a" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="height_b" valueReference="19" description="Height of end b" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="variant" valueReference="20" description="Model variant: 1 = phs, 2 = lumped, 3 = real" causality="parameter" variability="fixed">
      <Integer min="1" max="3" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="pa_start" valueReference="21" description="Pressure that phs freezes at a; 0 takes pa" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="pb_start" valueReference="22" description="Pressure that phs freezes at b; 0 takes pb" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="pa_frozen" valueReference="23" description="Pressure that phs froze at a" causality="calculatedParameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
    <ScalarVariable name="pb_frozen" valueReference="24" description="Pressure that phs froze at b" causality="calculatedParameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
    <ScalarVariable name="gas.specific_gas_constant" valueReference="25" description="Specific gas constant" causality="parameter" variability="fixed">
      <Real unit="J/(kg.K)" min="1.0" start="518.28"/>
    </ScalarVariable>
    <ScalarVariable name="gas.temperature" valueReference="26" description="Temperature, the same everywhere" causality="parameter" variability="fixed">
      <Real unit="K" min="1.0" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity" valueReference="27" description="Dynamic viscosity" causality="parameter" variability="fixed">
      <Real unit="Pa.s" min="1e-09" start="1e-05"/>
    </ScalarVariable>
    <ScalarVariable name="gas.critical_pressure" valueReference="28" description="Critical or pseudo-critical pressure" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="4650000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.critical_temperature" valueReference="29" description="Critical or pseudo-critical temperature" causality="parameter" variability="fixed">
      <Real unit="K" min="1.0" start="190.55"/>
    </ScalarVariable>
    <ScalarVariable name="gas.calorific_value" valueReference="30" description="Gross calorific value" causality="parameter" variability="fixed">
      <Real unit="J/kg" min="0.0" start="55500000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.isentropic_exponent" valueReference="31" description="Isentropic exponent" causality="parameter" variability="fixed">
      <Real unit="1" min="1.01" start="1.31"/>
    </ScalarVariable>
    <ScalarVariable name="gas.standard_density" valueReference="32" description="Density at 0 degC and 1.01325 bar; 0 derives it" causality="parameter" variability="fixed">
      <Real unit="kg/m3" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.compressibility" valueReference="33" description="Fixed compressibility factor; 0 uses Papay's" causality="parameter" variability="fixed">
      <Real unit="1" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.bulk_modulus" valueReference="34" description="Bulk modulus of a liquid; 0 for a gas" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_1" valueReference="35" description="Adds this times (p/100 bar)^1 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_2" valueReference="36" description="Adds this times (p/100 bar)^2 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_3" valueReference="37" description="Adds this times (p/100 bar)^3 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_4" valueReference="38" description="Adds this times (p/100 bar)^4 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_5" valueReference="39" description="Adds this times (p/100 bar)^5 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_6" valueReference="40" description="Adds this times (p/100 bar)^6 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_7" valueReference="41" description="Adds this times (p/100 bar)^7 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_8" valueReference="42" description="Adds this times (p/100 bar)^8 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.series_limit" valueReference="43" description="Pressure up to which the series hold" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" max="1000000000.0" start="20000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_1" valueReference="44" description="Adds this share times (p/100 bar)^1 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_2" valueReference="45" description="Adds this share times (p/100 bar)^2 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_3" valueReference="46" description="Adds this share times (p/100 bar)^3 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="4" dependencies="2 3"/>
      <Unknown index="5" dependencies="2 3"/>
      <Unknown index="6" dependencies="2 3"/>
      <Unknown index="10" dependencies=""/>
      <Unknown index="11" dependencies=""/>
      <Unknown index="12" dependencies=""/>
      <Unknown index="15" dependencies="2 3 9 13"/>
      <Unknown index="16" dependencies="2 3 9 13"/>
      <Unknown index="17" dependencies="2 3 9 13"/>
      <Unknown index="18" dependencies=""/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="4" dependencies="2 3 7 19 20 21 22 23 26 27 29 30 33 34 35 36 37 38 39 40 41 42 43 44"/>
      <Unknown index="5" dependencies="2 3 7 19 20 21 22 23 26 27 29 30 33 34 35 36 37 38 39 40 41 42 43 44"/>
      <Unknown index="6" dependencies="2 3 7 19 20 21 22 23 26 27 29 30 33 34 35 36 37 38 39 40 41 42 43 44"/>
      <Unknown index="10" dependencies=""/>
      <Unknown index="11" dependencies=""/>
      <Unknown index="12" dependencies=""/>
      <Unknown index="15" dependencies="2 3 7 9 13 19 20 21 22 23 26 27 29 30 33 34 35 36 37 38 39 40 41 42 43 44"/>
      <Unknown index="16" dependencies="2 3 7 9 13 19 20 21 22 23 26 27 29 30 33 34 35 36 37 38 39 40 41 42 43 44"/>
      <Unknown index="17" dependencies="2 3 7 9 13 19 20 21 22 23 26 27 29 30 33 34 35 36 37 38 39 40 41 42 43 44"/>
      <Unknown index="18" dependencies=""/>
      <Unknown index="24" dependencies="2 22"/>
      <Unknown index="25" dependencies="3 23"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
