<?xml version='1.0' encoding='UTF-8'?>
<fmiModelDescription fmiVersion="2.0" modelName="Regulator" guid="placeholder" description="A regulator that lets gas down to its outlet pressure: pressures in, flow out." license="MIT" generationTool="gasfmu 0.2.0" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="Regulator" needsExecutionTool="true" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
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
    <ScalarVariable name="outlet_pressure" valueReference="6" description="Set-point of the pressure at b" causality="input" variability="continuous">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="bypass" valueReference="7" description="Gas passes freely both ways" causality="input" variability="discrete">
      <Boolean start="false"/>
    </ScalarVariable>
    <ScalarVariable name="resistance" valueReference="8" description="Loss when fully open, which shares out flow in loops" causality="parameter" variability="fixed">
      <Real unit="Pa.s/m3" min="0.0001" start="0.01"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.theta" valueReference="9" description="0: integrate each step accurately; above 0: take one theta step and show its stage values" causality="input" variability="continuous">
      <Real unit="1" min="0.0" max="1.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.q_guess" valueReference="10" description="Flow at which a theta step is linearised" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.q" valueReference="11" description="Flow of the linearised step" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.slope_a" valueReference="12" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.slope_b" valueReference="13" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.tau" valueReference="14" description="Above 0: a step ends with the state at state + carry + tau * (its rate there)" causality="input" variability="continuous">
      <Real unit="s" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.carry" valueReference="15" description="What the earlier stages of a step add to the state" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_q" valueReference="16" description="Flow after a step with this tau, linearised at q_guess" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_slope_a" valueReference="17" description="Slope of that flow against pa" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.trial_slope_b" valueReference="18" description="Slope of that flow against pb" causality="output" variability="continuous">
      <Real unit="m3/(s.Pa)"/>
    </ScalarVariable>
    <ScalarVariable name="coupling.mode" valueReference="19" description="What sets the flow: 0 = open, 1 = holding, 2 = throttling, 3 = shut, 4 = flow, 5 = max_ratio, 6 = max_power, 7 = choked" causality="output" variability="continuous">
      <Real unit="1"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="4" dependencies="2 3 7 8"/>
      <Unknown index="5" dependencies="2 3 7 8"/>
      <Unknown index="6" dependencies="2 3 7 8"/>
      <Unknown index="12" dependencies=""/>
      <Unknown index="13" dependencies=""/>
      <Unknown index="14" dependencies=""/>
      <Unknown index="17" dependencies="2 3 7 8 11 15"/>
      <Unknown index="18" dependencies="2 3 7 8 11 15"/>
      <Unknown index="19" dependencies="2 3 7 8 11 15"/>
      <Unknown index="20" dependencies="2 3 7 8 10 11 15"/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="4" dependencies="2 3 7 8 9"/>
      <Unknown index="5" dependencies="2 3 7 8 9"/>
      <Unknown index="6" dependencies="2 3 7 8 9"/>
      <Unknown index="12" dependencies=""/>
      <Unknown index="13" dependencies=""/>
      <Unknown index="14" dependencies=""/>
      <Unknown index="17" dependencies="2 3 7 8 9 11 15"/>
      <Unknown index="18" dependencies="2 3 7 8 9 11 15"/>
      <Unknown index="19" dependencies="2 3 7 8 9 11 15"/>
      <Unknown index="20" dependencies="2 3 7 8 9 10 11 15"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
