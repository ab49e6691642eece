format: jb-book
root: book/index
parts:
  - caption: Start
    chapters:
      - file: notebooks/start/tour
      - file: notebooks/start/uncertainty
  - caption: Calibration, R 50.2.028
    chapters:
      - file: notebooks/calibration/line
      - file: notebooks/calibration/uncertainty
      - file: notebooks/calibration/planning
      - file: notebooks/calibration/stability
      - file: notebooks/calibration/unknowns
      - file: notebooks/calibration/example
  - caption: Manual
    chapters:
      - file: book/manual/commands
      - file: book/manual/studies
      - file: book/manual/tables
      - file: book/manual/results
      - file: book/manual/architecture
      - file: book/manual/performance
  - caption: Methods
    chapters:
      - file: book/methods/calibration
      - file: book/methods/calibration-plan
      - file: book/methods/stability
