# First: dotnet build examples/library
problem:
  assembly: bin/Debug/net10.0/LibraryExample.dll
  type: LibraryExample.Spring
  constraints: 4
  variables:
    wire: { bounds: [0.05, 2], scale: log }
    diameter: [0.25, 1.3]
    coils: { bounds: [2, 15], integer: true }
seed: 1
