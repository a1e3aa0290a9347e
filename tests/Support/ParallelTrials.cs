namespace Islands.Tests;

/// <summary>Short jobs with <c>parallel</c> to disturb.</summary>
internal static class ParallelTrials
{
    public const long Budget = 500;

    /// <summary>While a file of this name is in the job's folder, no evaluation ends.</summary>
    public const string Gate = "gate";

    /// <param name="kind">listed, default or front.</param>
    /// <param name="parallel">The value of that key.</param>
    /// <param name="folder">Where <see cref="Trials.Calls"/> and the gate are looked for. By default beside the job.</param>
    public static string Job(string kind, string parallel = "8", string folder = ".") => $$"""
        problem:
          command:
            - python3
            - -c
            - |
              import os, sys, time
              for line in sys.stdin:
                  with open("{{folder}}/calls", "a") as calls:
                      calls.write(".")
                  time.sleep(0.01)
                  while os.path.exists("{{folder}}/{{Gate}}"):
                      time.sleep(0.1)
                  print(*(sum(abs(float(x) - c) for x in line.split()) for c in range({{ObjectivesOf(kind)}})))
          objectives: {{ObjectivesOf(kind)}}
          dimension: 4
          bounds: [-4, 5]
        {{(kind == "listed" ? "islands: [{ algorithm: de, population: 20 }, cmaes]" : "")}}
        parallel: {{parallel}}
        stop: { evaluations: {{Budget}} }
        checkpoint_every: 200ms
        seed: 3
        """;

    private static int ObjectivesOf(string kind) => kind == "front" ? 2 : 1;
}
