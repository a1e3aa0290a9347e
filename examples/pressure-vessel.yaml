# The cheapest cylindrical tank with round heads that holds 750 cubic feet (Sandgren, 1990). Lengths are in inches, and plate
# comes in whole sixteenths of an inch. The best known cost is 6059.714.
problem:
  name: pressure vessel
  variables:
    shell: { bounds: [1, 99], integer: true }
    head: { bounds: [1, 99], integer: true }
    radius: [10, 200]
    length: [10, 200]
  minimize: >-
    0.6224 * (shell / 16) * radius * length + 1.7781 * (head / 16) * radius^2
    + 3.1661 * (shell / 16)^2 * length + 19.84 * (shell / 16)^2 * radius
  subject_to:
    - shell / 16 >= 0.0193 * radius
    - head / 16 >= 0.00954 * radius
    - (pi * radius^2 * length + 4 / 3 * pi * radius^3) / 1296000 >= 1
