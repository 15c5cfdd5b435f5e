<?xml version='1.0' encoding='UTF-8'?>
<fmiModelDescription fmiVersion="2.0" modelName="GasPlant" guid="placeholder" description="A gas-fired power plant: pressure and set-point in, power and fuel out." license="MIT" generationTool="gasfmu 0.2.0" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="GasPlant" needsExecutionTool="true" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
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
    <Unit name="W">
      <BaseUnit kg="1" m="2" s="-3"/>
    </Unit>
    <Unit name="W/s">
      <BaseUnit kg="1" m="2" s="-4"/>
    </Unit>
    <Unit name="kg/m3">
      <BaseUnit kg="1" m="-3"/>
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
    <ScalarVariable name="p" valueReference="1" description="Absolute pressure of the gas" causality="input" variability="continuous">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="5000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="power_set" valueReference="2" description="Set-point of the electrical power" causality="input" variability="continuous">
      <Real unit="W" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="power" valueReference="3" description="Electrical power delivered" causality="output" variability="continuous">
      <Real unit="W"/>
    </ScalarVariable>
    <ScalarVariable name="fuel" valueReference="4" description="Standard volume flow of gas burnt" causality="output" variability="continuous">
      <Real unit="m3/s"/>
    </ScalarVariable>
    <ScalarVariable name="fuel_power" valueReference="5" description="Gross calorific power of the fuel" causality="output" variability="continuous">
      <Real unit="W"/>
    </ScalarVariable>
    <ScalarVariable name="available" valueReference="6" description="Most power that the pressure allows" causality="output" variability="continuous">
      <Real unit="W"/>
    </ScalarVariable>
    <ScalarVariable name="tripped" valueReference="7" description="Off for lack of pressure" causality="output" variability="discrete">
      <Boolean/>
    </ScalarVariable>
    <ScalarVariable name="rating" valueReference="8" description="Electrical power at full load" causality="parameter" variability="fixed">
      <Real unit="W" min="1.0" start="100000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="min_load" valueReference="9" description="Share of the rating at heat_rate_min" causality="parameter" variability="fixed">
      <Real unit="1" min="0.0" start="0.25"/>
    </ScalarVariable>
    <ScalarVariable name="heat_rate_min" valueReference="10" description="Heat rate at min_load and below" causality="parameter" variability="fixed">
      <Real unit="1" min="1.0" start="2.5"/>
    </ScalarVariable>
    <ScalarVariable name="heat_rate_half" valueReference="11" description="Heat rate at half load" causality="parameter" variability="fixed">
      <Real unit="1" min="1.0" start="2.2"/>
    </ScalarVariable>
    <ScalarVariable name="heat_rate_full" valueReference="12" description="Heat rate at full load" causality="parameter" variability="fixed">
      <Real unit="1" min="1.0" start="2.0"/>
    </ScalarVariable>
    <ScalarVariable name="ramp_rate" valueReference="13" description="Fastest change of the load" causality="parameter" variability="fixed">
      <Real unit="W/s" min="1e-06" start="100000.0"/>
    </ScalarVariable>
    <ScalarVariable name="response_time" valueReference="14" description="Lag within the ramp limit" causality="parameter" variability="fixed">
      <Real unit="s" min="0.001" start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="p_derate" valueReference="15" description="Pressure below which it derates" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="3500000.0"/>
    </ScalarVariable>
    <ScalarVariable name="p_trip" valueReference="16" description="Pressure at which it trips" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="2500000.0"/>
    </ScalarVariable>
    <ScalarVariable name="p_restart" valueReference="17" description="Pressure at which it restarts" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="3000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="load_start" valueReference="18" description="Initial load; negative starts from the inputs" causality="parameter" variability="fixed">
      <Real unit="W" start="-1.0"/>
    </ScalarVariable>
    <ScalarVariable name="tripped_start" valueReference="19" description="It starts tripped" causality="parameter" variability="fixed">
      <Boolean start="false"/>
    </ScalarVariable>
    <ScalarVariable name="gas.specific_gas_constant" valueReference="20" description="Specific gas constant" causality="parameter" variability="fixed">
      <Real unit="J/(kg.K)" min="1.0" start="518.28"/>
    </ScalarVariable>
    <ScalarVariable name="gas.temperature" valueReference="21" description="Temperature, the same everywhere" causality="parameter" variability="fixed">
      <Real unit="K" min="1.0" start="288.15"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity" valueReference="22" description="Dynamic viscosity" causality="parameter" variability="fixed">
      <Real unit="Pa.s" min="1e-09" start="1e-05"/>
    </ScalarVariable>
    <ScalarVariable name="gas.critical_pressure" valueReference="23" description="Critical or pseudo-critical pressure" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" start="4650000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.critical_temperature" valueReference="24" description="Critical or pseudo-critical temperature" causality="parameter" variability="fixed">
      <Real unit="K" min="1.0" start="190.55"/>
    </ScalarVariable>
    <ScalarVariable name="gas.calorific_value" valueReference="25" description="Gross calorific value" causality="parameter" variability="fixed">
      <Real unit="J/kg" min="0.0" start="55500000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.isentropic_exponent" valueReference="26" description="Isentropic exponent" causality="parameter" variability="fixed">
      <Real unit="1" min="1.01" start="1.31"/>
    </ScalarVariable>
    <ScalarVariable name="gas.standard_density" valueReference="27" description="Density at 0 degC and 1.01325 bar; 0 derives it" causality="parameter" variability="fixed">
      <Real unit="kg/m3" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.compressibility" valueReference="28" description="Fixed compressibility factor; 0 uses Papay's" causality="parameter" variability="fixed">
      <Real unit="1" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.bulk_modulus" valueReference="29" description="Bulk modulus of a liquid; 0 for a gas" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="0.0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_1" valueReference="30" description="Adds this times (p/100 bar)^1 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_2" valueReference="31" description="Adds this times (p/100 bar)^2 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_3" valueReference="32" description="Adds this times (p/100 bar)^3 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_4" valueReference="33" description="Adds this times (p/100 bar)^4 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_5" valueReference="34" description="Adds this times (p/100 bar)^5 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_6" valueReference="35" description="Adds this times (p/100 bar)^6 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_7" valueReference="36" description="Adds this times (p/100 bar)^7 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.z_8" valueReference="37" description="Adds this times (p/100 bar)^8 to Z" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.series_limit" valueReference="38" description="Pressure up to which the series hold" causality="parameter" variability="fixed">
      <Real unit="Pa" displayUnit="bar" min="1.0" max="1000000000.0" start="20000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_1" valueReference="39" description="Adds this share times (p/100 bar)^1 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_2" valueReference="40" description="Adds this share times (p/100 bar)^2 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gas.viscosity_3" valueReference="41" description="Adds this share times (p/100 bar)^3 to the viscosity" causality="parameter" variability="fixed">
      <Real unit="1" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="load" valueReference="42" description="Power that the ramp has reached" causality="local" variability="continuous">
      <Real unit="W"/>
    </ScalarVariable>
    <ScalarVariable name="margin" valueReference="43" description="Pressure above p_trip or, if tripped, p_restart" causality="local" variability="continuous">
      <Real unit="Pa" displayUnit="bar"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="4" dependencies="2"/>
      <Unknown index="5" dependencies="2"/>
      <Unknown index="6" dependencies="2"/>
      <Unknown index="7" dependencies="2"/>
      <Unknown index="8" dependencies="2"/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="4" dependencies="2 3 9 16 17 19 20"/>
      <Unknown index="5" dependencies="2 3 9 10 11 12 13 16 17 19 20 21 24 25 26 28 29 30 31 32 33 34 35 36 37 38 39"/>
      <Unknown index="6" dependencies="2 3 9 10 11 12 13 16 17 19 20"/>
      <Unknown index="7" dependencies="2 9 16 17 19 20"/>
      <Unknown index="8" dependencies="2 17 19 20"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
