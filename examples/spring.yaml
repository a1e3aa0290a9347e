# The lightest coil spring that carries its load (Belegundu, 1982; Arora, 1989). Lengths are in inches.
# The best known value is 0.012665.
problem:
  name: spring
  variables:
    wire: [0.05, 2]
    diameter: [0.25, 1.3]
    coils: [2, 15]
  minimize: (coils + 2) * diameter * wire^2
  subject_to:
    # Each is written as a share of its limit.
    deflection: diameter^3 * coils / (71785 * wire^4) >= 1
    shear_stress: (4 * diameter^2 - wire * diameter) / (12566 * (diameter * wire^3 - wire^4)) + 1 / (5108 * wire^2) <= 1
    surge_frequency: 140.45 * wire / (diameter^2 * coils) >= 1
    outer_diameter: (diameter + wire) / 1.5 <= 1
