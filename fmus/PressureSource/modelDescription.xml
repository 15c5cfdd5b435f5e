<?xml version='1.0' encoding='UTF-8'?>
<fmiModelDescription fmiVersion="2.0" modelName="PressureSource" guid="placeholder" description="A supply that holds a pressure, whatever flows." license="MIT" generationTool="gasfmu 0.2.0" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="PressureSource" needsExecutionTool="true" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
  <UnitDefinitions>
    <Unit name="Pa">
      <BaseUnit kg="1" m="-1" s="-2"/>
      <DisplayUnit name="bar" factor="1e-05"/>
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
    <ScalarVariable name="q" valueReference="2" description="Standard volume flow delivered to the network" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="q1" valueReference="3" description="Standard volume flow in through port 1" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q2" valueReference="4" description="Standard volume flow in through port 2" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q3" valueReference="5" description="Standard volume flow in through port 3" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q4" valueReference="6" description="Standard volume flow in through port 4" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q5" valueReference="7" description="Standard volume flow in through port 5" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q6" valueReference="8" description="Standard volume flow in through port 6" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q7" valueReference="9" description="Standard volume flow in through port 7" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q8" valueReference="10" description="Standard volume flow in through port 8" causality="input" variability="continuous">
      <Real unit="m3/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="signal" valueReference="11" description="Where the value comes from: 1 = fixed, 2 = connected, 3 = table" causality="parameter" variability="fixed">
      <Integer min="1" max="3" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="p_set" valueReference="12" description="The fixed value" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="p_in" valueReference="13" description="The connected value" causality="input" variability="continuous">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="points" valueReference="14" description="Table rows in use" causality="parameter" variability="fixed">
      <Integer min="1" max="32" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="stepwise" valueReference="15" description="Hold each row instead of interpolating" causality="parameter" variability="fixed">
      <Boolean start="false"/>
    </ScalarVariable>
    <ScalarVariable name="times[1]" valueReference="16" description="Time of row 1; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[2]" valueReference="17" description="Time of row 2; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[3]" valueReference="18" description="Time of row 3; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[4]" valueReference="19" description="Time of row 4; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[5]" valueReference="20" description="Time of row 5; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[6]" valueReference="21" description="Time of row 6; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[7]" valueReference="22" description="Time of row 7; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[8]" valueReference="23" description="Time of row 8; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[9]" valueReference="24" description="Time of row 9; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[10]" valueReference="25" description="Time of row 10; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[11]" valueReference="26" description="Time of row 11; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[12]" valueReference="27" description="Time of row 12; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[13]" valueReference="28" description="Time of row 13; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[14]" valueReference="29" description="Time of row 14; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[15]" valueReference="30" description="Time of row 15; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[16]" valueReference="31" description="Time of row 16; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[17]" valueReference="32" description="Time of row 17; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[18]" valueReference="33" description="Time of row 18; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[19]" valueReference="34" description="Time of row 19; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[20]" valueReference="35" description="Time of row 20; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[21]" valueReference="36" description="Time of row 21; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[22]" valueReference="37" description="Time of row 22; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[23]" valueReference="38" description="Time of row 23; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[24]" valueReference="39" description="Time of row 24; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[25]" valueReference="40" description="Time of row 25; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[26]" valueReference="41" description="Time of row 26; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[27]" valueReference="42" description="Time of row 27; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[28]" valueReference="43" description="Time of row 28; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[29]" valueReference="44" description="Time of row 29; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[30]" valueReference="45" description="Time of row 30; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[31]" valueReference="46" description="Time of row 31; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="times[32]" valueReference="47" description="Time of row 32; times rise" causality="parameter" variability="fixed">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[1]" valueReference="48" description="Value of row 1" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[2]" valueReference="49" description="Value of row 2" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[3]" valueReference="50" description="Value of row 3" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[4]" valueReference="51" description="Value of row 4" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[5]" valueReference="52" description="Value of row 5" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[6]" valueReference="53" description="Value of row 6" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[7]" valueReference="54" description="Value of row 7" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[8]" valueReference="55" description="Value of row 8" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[9]" valueReference="56" description="Value of row 9" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[10]" valueReference="57" description="Value of row 10" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[11]" valueReference="58" description="Value of row 11" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[12]" valueReference="59" description="Value of row 12" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[13]" valueReference="60" description="Value of row 13" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[14]" valueReference="61" description="Value of row 14" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[15]" valueReference="62" description="Value of row 15" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[16]" valueReference="63" description="Value of row 16" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[17]" valueReference="64" description="Value of row 17" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[18]" valueReference="65" description="Value of row 18" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[19]" valueReference="66" description="Value of row 19" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[20]" valueReference="67" description="Value of row 20" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[21]" valueReference="68" description="Value of row 21" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[22]" valueReference="69" description="Value of row 22" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[23]" valueReference="70" description="Value of row 23" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[24]" valueReference="71" description="Value of row 24" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[25]" valueReference="72" description="Value of row 25" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[26]" valueReference="73" description="Value of row 26" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[27]" valueReference="74" description="Value of row 27" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[28]" valueReference="75" description="Value of row 28" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[29]" valueReference="76" description="Value of row 29" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[30]" valueReference="77" description="Value of row 30" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[31]" valueReference="78" description="Value of row 31" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="values[32]" valueReference="79" description="Value of row 32" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="span.begin" valueReference="80" description="Time of the last row that is not ahead" causality="local" variability="continuous">
      <Real unit="s"/>
    </ScalarVariable>
    <ScalarVariable name="span.end" valueReference="81" description="Time of the row after that" causality="local" variability="continuous">
      <Real unit="s"/>
    </ScalarVariable>
    <ScalarVariable name="span.first" valueReference="82" description="Value of the last row that is not ahead" causality="local" variability="continuous">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
    <ScalarVariable name="span.last" valueReference="83" description="Value of the row after that" causality="local" variability="continuous">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="2" dependencies="1 14"/>
      <Unknown index="3" dependencies="4 5 6 7 8 9 10 11"/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="2" dependencies="1 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80"/>
      <Unknown index="3" dependencies="4 5 6 7 8 9 10 11"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
