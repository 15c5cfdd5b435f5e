<?xml version='1.0' encoding='UTF-8'?>
<fmiModelDescription fmiVersion="2.0" modelName="Pump" guid="placeholder" description="A pump whose head falls with its flow along a curve: pressures in, flow out." license="MIT" generationTool="gasfmu 0.2.0" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="Pump" needsExecutionTool="true" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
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
    <Unit name="Pa.s">
      <BaseUnit kg="1" m="-1" s="-1"/>
    </Unit>
    <Unit name="Pa.s/m3">
      <BaseUnit kg="1" m="-4" s="-1"/>
    </Unit>
    <Unit name="W">
      <BaseUnit kg="1" m="2" s="-3"/>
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
    <ScalarVariable name="bypass" valueReference="6" description="Gas passes freely both ways" causality="input" variability="discrete">
      <Boolean start="false"/>
    </ScalarVariable>
    <ScalarVariable name="running" valueReference="7" description="Stopped and not bypassed, it lets nothing pass" causality="input" variability="discrete">
      <Boolean start="true"/>
    </ScalarVariable>
    <ScalarVariable name="efficiency" valueReference="8" description="Hydraulic over shaft power" causality="parameter" variability="fixed">
      <Real unit="1" min="0.01" max="1.0" start="0.75"/>
    </ScalarVariable>
    <ScalarVariable name="resistance" valueReference="9" description="Loss when fully open, which shares out flow in loops" causality="parameter" variability="fixed">
      <Real unit="Pa.s/m3" min="0.0001" start="0.01"/>
    </ScalarVariable>
    <ScalarVariable name="curve.points" valueReference="10" description="How many points the curve curve has" causality="parameter" variability="fixed">
      <Integer min="1" max="16" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[1]" valueReference="11" description="Volume flow at the inlet, at point 1" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[2]" valueReference="12" description="Volume flow at the inlet, at point 2" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[3]" valueReference="13" description="Volume flow at the inlet, at point 3" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[4]" valueReference="14" description="Volume flow at the inlet, at point 4" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[5]" valueReference="15" description="Volume flow at the inlet, at point 5" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[6]" valueReference="16" description="Volume flow at the inlet, at point 6" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[7]" valueReference="17" description="Volume flow at the inlet, at point 7" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[8]" valueReference="18" description="Volume flow at the inlet, at point 8" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[9]" valueReference="19" description="Volume flow at the inlet, at point 9" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[10]" valueReference="20" description="Volume flow at the inlet, at point 10" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[11]" valueReference="21" description="Volume flow at the inlet, at point 11" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[12]" valueReference="22" description="Volume flow at the inlet, at point 12" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[13]" valueReference="23" description="Volume flow at the inlet, at point 13" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[14]" valueReference="24" description="Volume flow at the inlet, at point 14" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[15]" valueReference="25" description="Volume flow at the inlet, at point 15" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.x[16]" valueReference="26" description="Volume flow at the inlet, at point 16" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[1]" valueReference="27" description="Head, at point 1" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[2]" valueReference="28" description="Head, at point 2" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[3]" valueReference="29" description="Head, at point 3" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[4]" valueReference="30" description="Head, at point 4" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[5]" valueReference="31" description="Head, at point 5" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[6]" valueReference="32" description="Head, at point 6" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[7]" valueReference="33" description="Head, at point 7" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[8]" valueReference="34" description="Head, at point 8" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[9]" valueReference="35" description="Head, at point 9" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[10]" valueReference="36" description="Head, at point 10" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[11]" valueReference="37" description="Head, at point 11" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[12]" valueReference="38" description="Head, at point 12" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[13]" valueReference="39" description="Head, at point 13" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[14]" valueReference="40" description="Head, at point 14" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[15]" valueReference="41" description="Head, at point 15" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="curve.y[16]" valueReference="42" description="Head, at point 16" causality="parameter" variability="fixed">
      <Real unit="m" min="0.0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.specific_gas_constant" valueReference="43" description="Specific gas constant" causality="parameter" variability="fixed">
      <Real unit="J/(kg.K)" min="1.0" start="518.28"/>
    </ScalarVariable>
    <ScalarVariable name="gas.temperature" valueReference="44" description="Temperature, the same everywhere" causality="parameter" variability="fixed">
      <Real unit="K" min="1.0" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity" valueReference="45" description="Dynamic viscosity" causality="parameter" variability="fixed">
      <Real unit="Pa.s" min="1e-09" start="1e-05"/>
    </ScalarVariable>
    <ScalarVariable name="gas.critical_pressure" valueReference="46" description="Critical or pseudo-critical pressure" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="4650000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.critical_temperature" valueReference="47" description="Critical or pseudo-critical temperature" causality="parameter" variability="fixed">
      <Real unit="K" min="1.0" start="190.55"/>
    </ScalarVariable>
    <ScalarVariable name="gas.calorific_value" valueReference="48" description="Gross calorific value" causality="parameter" variability="fixed">
      <Real unit="J/kg" min="0.0" start="55500000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.isentropic_exponent" valueReference="49" description="Isentropic exponent" causality="parameter" variability="fixed">
      <Real unit="1" min="1.01" start="1.31"/>
    </ScalarVariable>
    <ScalarVariable name="gas.standard_density" valueReference="50" description="Density at 0 degC and 1.01325 bar; 0 derives it" causality="parameter" variability="fixed">
      <Real unit="kg/m3" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.compressibility" valueReference="51" description="Fixed compressibility factor; 0 uses Papay's" causality="parameter" variability="fixed">
      <Real unit="1" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.bulk_modulus" valueReference="52" description="Bulk modulus of a liquid; 0 for a gas" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_1" valueReference="53" description="Adds this times (p/100 bar)^1 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_2" valueReference="54" description="Adds this times (p/100 bar)^2 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_3" valueReference="55" description="Adds this times (p/100 bar)^3 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_4" valueReference="56" description="Adds this times (p/100 bar)^4 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_5" valueReference="57" description="Adds this times (p/100 bar)^5 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_6" valueReference="58" description="Adds this times (p/100 bar)^6 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_7" valueReference="59" description="Adds this times (p/100 bar)^7 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_8" valueReference="60" description="Adds this times (p/100 bar)^8 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.series_limit" valueReference="61" description="Pressure up to which the series hold" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" max="1000000000.0" start="20000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_1" valueReference="62" description="Adds this share times (p/100 bar)^1 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_2" valueReference="63" description="Adds this share times (p/100 bar)^2 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_3" valueReference="64" description="Adds this share times (p/100 bar)^3 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="power" valueReference="65" description="Shaft power" causality="output" variability="continuous">
      <Real unit="W"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.work" valueReference="66" description="Enthalpy that a standard volume gains from a to b" causality="output" variability="continuous">
      <Real unit="J/m3"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.theta" valueReference="67" description="0: integrate each step accurately; above 0: take one theta step and show its stage values" causality="input" variability="continuous">
      <Real unit="1" min="0.0" max="1.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.q_guess" valueReference="68" description="Flow at which a theta step is linearised" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.q" valueReference="69" description="Flow of the linearised step" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.slope_a" valueReference="70" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.slope_b" valueReference="71" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.tau" valueReference="72" description="Above 0: a step ends with the state at state + carry + tau * (its rate there)" causality="input" variability="continuous">
      <Real unit="s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.carry" valueReference="73" description="What the earlier stages of a step add to the state" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_q" valueReference="74" description="Flow after a step with this tau, linearised at q_guess" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_slope_a" valueReference="75" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_slope_b" valueReference="76" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.mode" valueReference="77" description="What sets the flow: 0 = open, 1 = holding, 2 = throttling, 3 = shut, 4 = flow, 5 = max_ratio, 6 = max_power, 7 = choked, 8 = max_flow, 9 = min_inlet_pressure, 10 = max_outlet_pressure, 11 = max_withdrawal, 12 = max_injection, 13 = empty, 14 = full, 15 = curtailed, 16 = max_speed, 17 = drive_power, 18 = max_torque, 19 = surge, 20 = min_speed, 21 = choke" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="height_a" valueReference="78" description="Height of end a" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="height_b" valueReference="79" description="Height of end b" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="variant" valueReference="80" description="Model variant: 1 = phs, 2 = lumped, 3 = real" causality="parameter" variability="fixed">
      <Integer min="1" max="3" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="pa_start" valueReference="81" description="Pressure that phs freezes at a; 0 takes pa" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="pb_start" valueReference="82" description="Pressure that phs freezes at b; 0 takes pb" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="pa_frozen" valueReference="83" description="Pressure that phs froze at a" causality="calculatedParameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
    <ScalarVariable name="pb_frozen" valueReference="84" description="Pressure that phs froze at b" causality="calculatedParameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="4" dependencies="2 3 7 8"/>
      <Unknown index="5" dependencies="2 3 7 8"/>
      <Unknown index="6" dependencies="2 3 7 8"/>
      <Unknown index="66" dependencies="2 3 7 8 68 69 73"/>
      <Unknown index="67" dependencies="2 3 7 8"/>
      <Unknown index="70" dependencies=""/>
      <Unknown index="71" dependencies=""/>
      <Unknown index="72" dependencies=""/>
      <Unknown index="75" dependencies="2 3 7 8 69 73"/>
      <Unknown index="76" dependencies="2 3 7 8 69 73"/>
      <Unknown index="77" dependencies="2 3 7 8 69 73"/>
      <Unknown index="78" dependencies="2 3 7 8 68 69 73"/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="4" dependencies="2 3 7 8 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 47 48 51 52 53 54 55 56 57 58 59 60 61 62 79 80 81 82 83"/>
      <Unknown index="5" dependencies="2 3 7 8 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 47 48 51 52 53 54 55 56 57 58 59 60 61 62 79 80 81 82 83"/>
      <Unknown index="6" dependencies="2 3 7 8 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 47 48 51 52 53 54 55 56 57 58 59 60 61 62 79 80 81 82 83"/>
      <Unknown index="66" dependencies="2 3 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 47 48 51 52 53 54 55 56 57 58 59 60 61 62 68 69 73 79 80 81 82 83"/>
      <Unknown index="67" dependencies="2 3 7 8 9 44 45 47 48 51 52 53 54 55 56 57 58 59 60 61 62 79 80 81 82 83"/>
      <Unknown index="70" dependencies=""/>
      <Unknown index="71" dependencies=""/>
      <Unknown index="72" dependencies=""/>
      <Unknown index="75" dependencies="2 3 7 8 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 47 48 51 52 53 54 55 56 57 58 59 60 61 62 69 73 79 80 81 82 83"/>
      <Unknown index="76" dependencies="2 3 7 8 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 47 48 51 52 53 54 55 56 57 58 59 60 61 62 69 73 79 80 81 82 83"/>
      <Unknown index="77" dependencies="2 3 7 8 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 47 48 51 52 53 54 55 56 57 58 59 60 61 62 69 73 79 80 81 82 83"/>
      <Unknown index="78" dependencies="2 3 7 8 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 47 48 51 52 53 54 55 56 57 58 59 60 61 62 68 69 73 79 80 81 82 83"/>
      <Unknown index="84" dependencies="2 82"/>
      <Unknown index="85" dependencies="3 83"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
