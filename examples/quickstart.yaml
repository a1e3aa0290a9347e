# The can with the least metal that holds a litre, in centimetres.
problem:
  variables:
    radius: [1, 20]
    height: [1, 40]
  minimize: 2 * pi * radius * (radius + height)
  subject_to:
    - pi * radius^2 * height >= 1000
seed: 1
