<?xml version='1.0' encoding='UTF-8'?>
<fmiModelDescription fmiVersion="2.0" modelName="Well" guid="placeholder" description="Joins a storage at a to the network at b, and holds a flow: pressures in, flow out." license="MIT" generationTool="gasfmu 0.2.0" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="Well" needsExecutionTool="true" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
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
    <ScalarVariable name="flow_rate" valueReference="6" description="Set-point of the flow into the network" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="min_pressure" valueReference="7" description="Least pressure at a" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="101325.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_pressure" valueReference="8" description="Greatest pressure at a" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="10000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="curtail_below" valueReference="9" description="Least pressure at b that it injects from" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curtail_above" valueReference="10" description="Greatest pressure at b that it withdraws into" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="10000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="resistance" valueReference="11" description="Loss when fully open, which shares out flow in loops" causality="parameter" variability="fixed">
      <Real unit="Pa.s/m3" min="0.0001" start="0.01"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.points" valueReference="12" description="How many points the curve max_withdrawal has" causality="parameter" variability="fixed">
      <Integer min="1" max="16" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[1]" valueReference="13" description="Pressure in the storage, at point 1" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[2]" valueReference="14" description="Pressure in the storage, at point 2" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[3]" valueReference="15" description="Pressure in the storage, at point 3" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[4]" valueReference="16" description="Pressure in the storage, at point 4" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[5]" valueReference="17" description="Pressure in the storage, at point 5" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[6]" valueReference="18" description="Pressure in the storage, at point 6" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[7]" valueReference="19" description="Pressure in the storage, at point 7" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[8]" valueReference="20" description="Pressure in the storage, at point 8" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[9]" valueReference="21" description="Pressure in the storage, at point 9" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[10]" valueReference="22" description="Pressure in the storage, at point 10" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[11]" valueReference="23" description="Pressure in the storage, at point 11" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[12]" valueReference="24" description="Pressure in the storage, at point 12" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[13]" valueReference="25" description="Pressure in the storage, at point 13" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[14]" valueReference="26" description="Pressure in the storage, at point 14" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[15]" valueReference="27" description="Pressure in the storage, at point 15" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.x[16]" valueReference="28" description="Pressure in the storage, at point 16" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[1]" valueReference="29" description="Greatest flow, at point 1" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[2]" valueReference="30" description="Greatest flow, at point 2" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[3]" valueReference="31" description="Greatest flow, at point 3" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[4]" valueReference="32" description="Greatest flow, at point 4" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[5]" valueReference="33" description="Greatest flow, at point 5" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[6]" valueReference="34" description="Greatest flow, at point 6" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[7]" valueReference="35" description="Greatest flow, at point 7" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[8]" valueReference="36" description="Greatest flow, at point 8" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[9]" valueReference="37" description="Greatest flow, at point 9" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[10]" valueReference="38" description="Greatest flow, at point 10" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[11]" valueReference="39" description="Greatest flow, at point 11" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[12]" valueReference="40" description="Greatest flow, at point 12" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[13]" valueReference="41" description="Greatest flow, at point 13" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[14]" valueReference="42" description="Greatest flow, at point 14" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[15]" valueReference="43" description="Greatest flow, at point 15" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_withdrawal.y[16]" valueReference="44" description="Greatest flow, at point 16" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.points" valueReference="45" description="How many points the curve max_injection has" causality="parameter" variability="fixed">
      <Integer min="1" max="16" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[1]" valueReference="46" description="Pressure in the storage, at point 1" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[2]" valueReference="47" description="Pressure in the storage, at point 2" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[3]" valueReference="48" description="Pressure in the storage, at point 3" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[4]" valueReference="49" description="Pressure in the storage, at point 4" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[5]" valueReference="50" description="Pressure in the storage, at point 5" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[6]" valueReference="51" description="Pressure in the storage, at point 6" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[7]" valueReference="52" description="Pressure in the storage, at point 7" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[8]" valueReference="53" description="Pressure in the storage, at point 8" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[9]" valueReference="54" description="Pressure in the storage, at point 9" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[10]" valueReference="55" description="Pressure in the storage, at point 10" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[11]" valueReference="56" description="Pressure in the storage, at point 11" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[12]" valueReference="57" description="Pressure in the storage, at point 12" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[13]" valueReference="58" description="Pressure in the storage, at point 13" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[14]" valueReference="59" description="Pressure in the storage, at point 14" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[15]" valueReference="60" description="Pressure in the storage, at point 15" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.x[16]" valueReference="61" description="Pressure in the storage, at point 16" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[1]" valueReference="62" description="Greatest flow, at point 1" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[2]" valueReference="63" description="Greatest flow, at point 2" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[3]" valueReference="64" description="Greatest flow, at point 3" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[4]" valueReference="65" description="Greatest flow, at point 4" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[5]" valueReference="66" description="Greatest flow, at point 5" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[6]" valueReference="67" description="Greatest flow, at point 6" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[7]" valueReference="68" description="Greatest flow, at point 7" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[8]" valueReference="69" description="Greatest flow, at point 8" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[9]" valueReference="70" description="Greatest flow, at point 9" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[10]" valueReference="71" description="Greatest flow, at point 10" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[11]" valueReference="72" description="Greatest flow, at point 11" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[12]" valueReference="73" description="Greatest flow, at point 12" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[13]" valueReference="74" description="Greatest flow, at point 13" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[14]" valueReference="75" description="Greatest flow, at point 14" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[15]" valueReference="76" description="Greatest flow, at point 15" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="max_injection.y[16]" valueReference="77" description="Greatest flow, at point 16" causality="parameter" variability="fixed">
      <Real unit="m3/s" min="0.0" start="1000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.theta" valueReference="78" description="0: integrate each step accurately; above 0: take one theta step and show its stage values" causality="input" variability="continuous">
      <Real unit="1" min="0.0" max="1.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.q_guess" valueReference="79" description="Flow at which a theta step is linearised" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.q" valueReference="80" description="Flow of the linearised step" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.slope_a" valueReference="81" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.slope_b" valueReference="82" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.tau" valueReference="83" description="Above 0: a step ends with the state at state + carry + tau * (its rate there)" causality="input" variability="continuous">
      <Real unit="s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.carry" valueReference="84" description="What the earlier stages of a step add to the state" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_q" valueReference="85" description="Flow after a step with this tau, linearised at q_guess" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_slope_a" valueReference="86" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_slope_b" valueReference="87" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.mode" valueReference="88" description="What sets the flow: 0 = open, 1 = holding, 2 = throttling, 3 = shut, 4 = flow, 5 = max_ratio, 6 = max_power, 7 = choked, 8 = max_flow, 9 = min_inlet_pressure, 10 = max_outlet_pressure, 11 = max_withdrawal, 12 = max_injection, 13 = empty, 14 = full, 15 = curtailed, 16 = max_speed, 17 = drive_power, 18 = max_torque, 19 = surge, 20 = min_speed, 21 = choke" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="height_a" valueReference="89" description="Height of end a" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="height_b" valueReference="90" description="Height of end b" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="variant" valueReference="91" description="Model variant: 1 = phs, 2 = lumped, 3 = real" causality="parameter" variability="fixed">
      <Integer min="1" max="3" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="pa_start" valueReference="92" description="Pressure that phs freezes at a; 0 takes pa" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="pb_start" valueReference="93" description="Pressure that phs freezes at b; 0 takes pb" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="pa_frozen" valueReference="94" description="Pressure that phs froze at a" causality="calculatedParameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
    <ScalarVariable name="pb_frozen" valueReference="95" description="Pressure that phs froze at b" causality="calculatedParameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
    <ScalarVariable name="gas.specific_gas_constant" valueReference="96" description="Specific gas constant" causality="parameter" variability="fixed">
      <Real unit="J/(kg.K)" min="1.0" start="518.28"/>
    </ScalarVariable>
    <ScalarVariable name="gas.temperature" valueReference="97" description="Temperature, the same everywhere" causality="parameter" variability="fixed">
      <Real unit="K" min="1.0" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity" valueReference="98" description="Dynamic viscosity" causality="parameter" variability="fixed">
      <Real unit="Pa.s" min="1e-09" start="1e-05"/>
    </ScalarVariable>
    <ScalarVariable name="gas.critical_pressure" valueReference="99" description="Critical or pseudo-critical pressure" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="4650000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.critical_temperature" valueReference="100" description="Critical or pseudo-critical temperature" causality="parameter" variability="fixed">
      <Real unit="K" min="1.0" start="190.55"/>
    </ScalarVariable>
    <ScalarVariable name="gas.calorific_value" valueReference="101" description="Gross calorific value" causality="parameter" variability="fixed">
      <Real unit="J/kg" min="0.0" start="55500000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.isentropic_exponent" valueReference="102" description="Isentropic exponent" causality="parameter" variability="fixed">
      <Real unit="1" min="1.01" start="1.31"/>
    </ScalarVariable>
    <ScalarVariable name="gas.standard_density" valueReference="103" description="Density at 0 degC and 1.01325 bar; 0 derives it" causality="parameter" variability="fixed">
      <Real unit="kg/m3" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.compressibility" valueReference="104" description="Fixed compressibility factor; 0 uses Papay's" causality="parameter" variability="fixed">
      <Real unit="1" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.bulk_modulus" valueReference="105" description="Bulk modulus of a liquid; 0 for a gas" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_1" valueReference="106" description="Adds this times (p/100 bar)^1 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_2" valueReference="107" description="Adds this times (p/100 bar)^2 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_3" valueReference="108" description="Adds this times (p/100 bar)^3 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_4" valueReference="109" description="Adds this times (p/100 bar)^4 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_5" valueReference="110" description="Adds this times (p/100 bar)^5 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_6" valueReference="111" description="Adds this times (p/100 bar)^6 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_7" valueReference="112" description="Adds this times (p/100 bar)^7 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_8" valueReference="113" description="Adds this times (p/100 bar)^8 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.series_limit" valueReference="114" description="Pressure up to which the series hold" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" max="1000000000.0" start="20000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_1" valueReference="115" description="Adds this share times (p/100 bar)^1 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_2" valueReference="116" description="Adds this share times (p/100 bar)^2 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_3" valueReference="117" description="Adds this share times (p/100 bar)^3 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="4" dependencies="2 3 7"/>
      <Unknown index="5" dependencies="2 3 7"/>
      <Unknown index="6" dependencies="2 3 7"/>
      <Unknown index="81" dependencies=""/>
      <Unknown index="82" dependencies=""/>
      <Unknown index="83" dependencies=""/>
      <Unknown index="86" dependencies="2 3 7 80 84"/>
      <Unknown index="87" dependencies="2 3 7 80 84"/>
      <Unknown index="88" dependencies="2 3 7 80 84"/>
      <Unknown index="89" dependencies="2 3 7 79 80 84"/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="4" dependencies="2 3 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 90 91 92 93 94 97 98 100 101 104 105 106 107 108 109 110 111 112 113 114 115"/>
      <Unknown index="5" dependencies="2 3 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 90 91 92 93 94 97 98 100 101 104 105 106 107 108 109 110 111 112 113 114 115"/>
      <Unknown index="6" dependencies="2 3 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 90 91 92 93 94 97 98 100 101 104 105 106 107 108 109 110 111 112 113 114 115"/>
      <Unknown index="81" dependencies=""/>
      <Unknown index="82" dependencies=""/>
      <Unknown index="83" dependencies=""/>
      <Unknown index="86" dependencies="2 3 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 80 84 90 91 92 93 94 97 98 100 101 104 105 106 107 108 109 110 111 112 113 114 115"/>
      <Unknown index="87" dependencies="2 3 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 80 84 90 91 92 93 94 97 98 100 101 104 105 106 107 108 109 110 111 112 113 114 115"/>
      <Unknown index="88" dependencies="2 3 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 80 84 90 91 92 93 94 97 98 100 101 104 105 106 107 108 109 110 111 112 113 114 115"/>
      <Unknown index="89" dependencies="2 3 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 84 90 91 92 93 94 97 98 100 101 104 105 106 107 108 109 110 111 112 113 114 115"/>
      <Unknown index="95" dependencies="2 93"/>
      <Unknown index="96" dependencies="3 94"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
