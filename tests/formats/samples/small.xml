<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up ward in the INRC-2010 format. -->
<SchedulingPeriod ID="Small ward">
  <StartDate>2027-01-04</StartDate>
  <EndDate>2027-01-31</EndDate>
  <Skills><Skill>Nurse</Skill><Skill>Head</Skill></Skills>
  <ShiftTypes>
    <Shift ID="E"><StartTime>06:30:00</StartTime><EndTime>14:30:00</EndTime><Description>Früh</Description><Skills><Skill>Nurse</Skill></Skills></Shift>
    <Shift ID="H"><StartTime>08:30:00</StartTime><EndTime>16:30:00</EndTime><Description>Head shift</Description><Skills><Skill>Nurse</Skill><Skill>Head</Skill></Skills></Shift>
    <Shift ID="N"><StartTime>22:30:00</StartTime><EndTime>06:30:00</EndTime><Description>Night</Description><Skills><Skill>Nurse</Skill></Skills></Shift>
  </ShiftTypes>
  <Patterns>
    <Pattern ID="0" weight="3"><PatternEntries>
      <PatternEntry index="0"><ShiftType>N</ShiftType><Day>Any</Day></PatternEntry>
      <PatternEntry index="1"><ShiftType>E</ShiftType><Day>Any</Day></PatternEntry>
    </PatternEntries></Pattern>
    <Pattern ID="1" weight="5"><PatternEntries>
      <PatternEntry index="0"><ShiftType>None</ShiftType><Day>Friday</Day></PatternEntry>
      <PatternEntry index="1"><ShiftType>Any</ShiftType><Day>Saturday</Day></PatternEntry>
      <PatternEntry index="2"><ShiftType>Any</ShiftType><Day>Sunday</Day></PatternEntry>
    </PatternEntries></Pattern>
    <Pattern ID="2" weight="7"><PatternEntries>
      <PatternEntry index="0"><ShiftType>E</ShiftType><Day>Any</Day></PatternEntry>
      <PatternEntry index="1"><ShiftType>Any</ShiftType><Day>Tuesday</Day></PatternEntry>
      <PatternEntry index="2"><ShiftType>N</ShiftType><Day>Any</Day></PatternEntry>
    </PatternEntries></Pattern>
  </Patterns>
  <Contracts>
    <Contract ID="0">
      <Description>full_time</Description>
      <SingleAssignmentPerDay weight="1">true</SingleAssignmentPerDay>
      <MaxNumAssignments on="1" weight="2">16</MaxNumAssignments>
      <MinNumAssignments on="1" weight="2">9</MinNumAssignments>
      <MaxConsecutiveWorkingDays on="1" weight="3">4</MaxConsecutiveWorkingDays>
      <MinConsecutiveWorkingDays on="1" weight="1">2</MinConsecutiveWorkingDays>
      <MaxConsecutiveFreeDays on="1" weight="1">3</MaxConsecutiveFreeDays>
      <MinConsecutiveFreeDays on="1" weight="1">4</MinConsecutiveFreeDays>
      <MaxConsecutiveWorkingWeekends on="1" weight="5">3</MaxConsecutiveWorkingWeekends>
      <MinConsecutiveWorkingWeekends on="1" weight="5">2</MinConsecutiveWorkingWeekends>
      <WeekendDefinition>FridaySaturdaySundayMonday</WeekendDefinition>
      <CompleteWeekends weight="11">true</CompleteWeekends>
      <IdenticalShiftTypesDuringWeekend weight="13">true</IdenticalShiftTypesDuringWeekend>
      <NoNightShiftBeforeFreeWeekend weight="1">true</NoNightShiftBeforeFreeWeekend>
      <AlternativeSkillCategory weight="17">true</AlternativeSkillCategory>
      <UnwantedPatterns><Pattern>0</Pattern><Pattern>1</Pattern><Pattern>2</Pattern></UnwantedPatterns>
    </Contract>
  </Contracts>
  <Employees>
    <Employee ID="1"><ContractID>0</ContractID><Name>Zoë</Name><Skills><Skill>Nurse</Skill><Skill>Head</Skill></Skills></Employee>
    <Employee ID="2"><ContractID>0</ContractID><Name>René</Name><Skills><Skill>Nurse</Skill></Skills></Employee>
    <Employee ID="3"><ContractID>0</ContractID><Name>Ada</Name><Skills></Skills></Employee>
  </Employees>
  <CoverRequirements>
    <DayOfWeekCover><Day>Monday</Day><Cover><Shift>E</Shift><Preferred>1</Preferred></Cover><Cover><Shift>N</Shift><Preferred>1</Preferred></Cover></DayOfWeekCover>
    <DayOfWeekCover><Day>Tuesday</Day><Cover><Shift>E</Shift><Preferred>1</Preferred></Cover><Cover><Shift>N</Shift><Preferred>1</Preferred></Cover></DayOfWeekCover>
    <DayOfWeekCover><Day>Wednesday</Day><Cover><Shift>E</Shift><Preferred>1</Preferred></Cover><Cover><Shift>N</Shift><Preferred>1</Preferred></Cover></DayOfWeekCover>
    <DayOfWeekCover><Day>Thursday</Day><Cover><Shift>E</Shift><Preferred>1</Preferred></Cover><Cover><Shift>N</Shift><Preferred>1</Preferred></Cover></DayOfWeekCover>
    <DayOfWeekCover><Day>Friday</Day><Cover><Shift>E</Shift><Preferred>1</Preferred></Cover><Cover><Shift>N</Shift><Preferred>1</Preferred></Cover></DayOfWeekCover>
    <DayOfWeekCover><Day>Saturday</Day><Cover><Shift>E</Shift><Preferred>1</Preferred></Cover><Cover><Shift>N</Shift><Preferred>1</Preferred></Cover></DayOfWeekCover>
    <DayOfWeekCover><Day>Sunday</Day><Cover><Shift>E</Shift><Preferred>1</Preferred></Cover><Cover><Shift>N</Shift><Preferred>1</Preferred></Cover></DayOfWeekCover>
    <DateSpecificCover><Date>2027-01-13</Date><Cover><Shift>E</Shift><Preferred>0</Preferred></Cover><Cover><Shift>H</Shift><Preferred>1</Preferred></Cover></DateSpecificCover>
  </CoverRequirements>
  <DayOffRequests>
    <DayOff weight="1"><EmployeeID>1</EmployeeID><Date>2027-01-09</Date></DayOff>
    <DayOff weight="1"><EmployeeID>1</EmployeeID><Date>2027-01-12</Date></DayOff>
    <DayOff weight="1"><EmployeeID>1</EmployeeID><Date>2027-01-13</Date></DayOff>
    <DayOff weight="1"><EmployeeID>2</EmployeeID><Date>2027-01-15</Date></DayOff>
    <DayOff weight="1"><EmployeeID>2</EmployeeID><Date>2027-01-17</Date></DayOff>
    <DayOff weight="1"><EmployeeID>3</EmployeeID><Date>2027-01-11</Date></DayOff>
  </DayOffRequests>
  <DayOnRequests><DayOn weight="2"><EmployeeID>2</EmployeeID><Date>2027-01-14</Date></DayOn></DayOnRequests>
  <ShiftOffRequests><ShiftOff weight="3"><ShiftTypeID>N</ShiftTypeID><EmployeeID>3</EmployeeID><Date>2027-01-16</Date></ShiftOff></ShiftOffRequests>
  <ShiftOnRequests><ShiftOn weight="4"><ShiftTypeID>E</ShiftTypeID><EmployeeID>1</EmployeeID><Date>2027-01-18</Date></ShiftOn></ShiftOnRequests>
</SchedulingPeriod>
