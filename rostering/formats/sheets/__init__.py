"""The spreadsheets that wards keep: demand, staff, absences and rosters, in CSV, XLSX, XLS and ODS."""
