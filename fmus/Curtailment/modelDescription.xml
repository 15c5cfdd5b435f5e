<?xml version='1.0' encoding='UTF-8'?>
<fmiModelDescription fmiVersion="2.0" modelName="Curtailment" guid="placeholder" description="Takes back what a node's load or feed cannot have: pressure in, flow out." license="MIT" generationTool="gasfmu 0.2.0" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="Curtailment" needsExecutionTool="true" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
  <UnitDefinitions>
    <Unit name="1">
      <BaseUnit/>
    </Unit>
    <Unit name="Pa">
      <BaseUnit kg="1" m="-1" s="-2"/>
      <DisplayUnit name="bar" factor="1e-05"/>
    </Unit>
    <Unit name="Pa.s/m3">
      <BaseUnit kg="1" m="-4" s="-1"/>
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
    <ScalarVariable name="demand" valueReference="4" description="Flow that is to leave the node" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="injection" valueReference="5" description="Flow that is to enter the node" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curtail_below" valueReference="6" description="Least pressure that serves the load" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="curtail_above" valueReference="7" description="Greatest pressure that takes the feed" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="10000000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="resistance" valueReference="8" description="Loss when fully open, which shares out flow in loops" causality="parameter" variability="fixed">
      <Real unit="Pa.s/m3" min="0.0001" start="0.01"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.drawn" valueReference="9" description="Flow that leaves the node, as the master has found it" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="unserved" valueReference="10" description="Part of the load or the feed that is held back" causality="output" variability="continuous">
      <Real unit="m3/s" min="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.theta" valueReference="11" description="0: integrate each step accurately; above 0: take one theta step and show its stage values" causality="input" variability="continuous">
      <Real unit="1" min="0.0" max="1.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.q_guess" valueReference="12" description="Flow at which a theta step is linearised" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.q" valueReference="13" description="Flow of the linearised step" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.slope_a" valueReference="14" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.slope_b" valueReference="15" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.tau" valueReference="16" description="Above 0: a step ends with the state at state + carry + tau * (its rate there)" causality="input" variability="continuous">
      <Real unit="s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.carry" valueReference="17" description="What the earlier stages of a step add to the state" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_q" valueReference="18" description="Flow after a step with this tau, linearised at q_guess" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_slope_a" valueReference="19" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_slope_b" valueReference="20" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.offtake" valueReference="21" description="Flow that is drawn at end a, at q_guess" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.offtake_slope_a" valueReference="22" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.offtake_slope_b" valueReference="23" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.offtake_slope_q" valueReference="24" description="Slope of that flow against q" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.mode" valueReference="25" description="What sets the flow: 0 = open, 1 = holding, 2 = throttling, 3 = shut, 4 = flow, 5 = max_ratio, 6 = max_power, 7 = choked, 8 = max_flow, 9 = min_inlet_pressure, 10 = max_outlet_pressure, 11 = max_withdrawal, 12 = max_injection, 13 = empty, 14 = full, 15 = curtailed, 16 = max_speed, 17 = drive_power, 18 = max_torque, 19 = surge, 20 = min_speed, 21 = choke" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="3" dependencies="2 5 6"/>
      <Unknown index="4" dependencies="2 5 6"/>
      <Unknown index="10" dependencies="2 5 6 12 13 17"/>
      <Unknown index="11" dependencies="2 5 6 12 13 17"/>
      <Unknown index="14" dependencies=""/>
      <Unknown index="15" dependencies=""/>
      <Unknown index="16" dependencies=""/>
      <Unknown index="19" dependencies="2 5 6 13 17"/>
      <Unknown index="20" dependencies="2 5 6 13 17"/>
      <Unknown index="21" dependencies=""/>
      <Unknown index="22" dependencies="13"/>
      <Unknown index="23" dependencies=""/>
      <Unknown index="24" dependencies=""/>
      <Unknown index="25" dependencies=""/>
      <Unknown index="26" dependencies="2 5 6 12 13 17"/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="3" dependencies="2 5 6 7 8 9"/>
      <Unknown index="4" dependencies="2 5 6 7 8 9"/>
      <Unknown index="10" dependencies="2 5 6 7 8 9 12 13 17"/>
      <Unknown index="11" dependencies="2 5 6 7 8 9 12 13 17"/>
      <Unknown index="14" dependencies=""/>
      <Unknown index="15" dependencies=""/>
      <Unknown index="16" dependencies=""/>
      <Unknown index="19" dependencies="2 5 6 7 8 9 13 17"/>
      <Unknown index="20" dependencies="2 5 6 7 8 9 13 17"/>
      <Unknown index="21" dependencies=""/>
      <Unknown index="22" dependencies="13"/>
      <Unknown index="23" dependencies=""/>
      <Unknown index="24" dependencies=""/>
      <Unknown index="25" dependencies=""/>
      <Unknown index="26" dependencies="2 5 6 7 8 9 12 13 17"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
