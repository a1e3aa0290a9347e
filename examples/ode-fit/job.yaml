# Fits the rate constants of a chemical reaction to measurements. The model is a Python program beside this file.
problem:
  name: reaction rates
  variables:
    # A rate is often known only to a few orders of magnitude, which is what a log scale searches evenly.
    forming: { bounds: [1e-3, 3], scale: log }
    pairing: { bounds: [1e-5, 0.05], scale: log }
    initial: [10, 100]
  command: python3 misfit.py
  files: [measurements.csv]
  timeout: 10s
stop:
  evaluations: 3000
