# Fits a damped oscillation to measurements, with no first guess. The frequency alone has dozens of local minima.
# The table is as a German spreadsheet saves it: a title, units, semicolons and decimal commas.
problem:
  name: ring-down
  variables:
    amplitude: [0, 10]
    tau: [0.1, 100]
    frequency: [0.1, 10]
    phase: [-3.1416, 3.1416]
    offset: [-1, 1]
  fit:
    data: ringdown.csv
    model: amplitude * exp(-t / tau) * cos(2 * pi * frequency * t + phase) + offset
    to: deflection
