<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up report, for docs/user/tests.md. -->
<testsuite name="pump">
  <testcase classname="pump.FlowTest" name="keeps the flow steady (#31)" time="0.31"/>
  <testcase classname="pump.FlowTest" name="stops when the tank is dry" time="1.2">
    <properties><property name="requirement" value="32"/></properties>
    <failure message="the pump ran for 4 s"/>
  </testcase>
  <testcase classname="pump.FlowTest" name="restarts after a power cut"><skipped/></testcase>
</testsuite>
