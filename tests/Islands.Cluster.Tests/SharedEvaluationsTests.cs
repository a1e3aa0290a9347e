namespace Islands.Cluster.Tests;

public sealed class SharedEvaluationsTests(SharedCluster shared) : OnSharedCluster(shared)
{
    private const int Budget = 900;

    private static string Job(bool isShared) => $$"""
        problem:
          command: [python3, slow.py]
          files: [slow.py]
          variables: { a: [-5, 5], b: [-5, 5], c: [-5, 5], d: [-5, 5] }
          outputs: [distance]
          minimize: distance + sin(5 * a)
          subject_to: [distance + a * b >= 2]
        islands:
          - { algorithm: sqp, restart: true }
          - { algorithm: rbf, restart: true }
          - { algorithm: cmaes, restart: true, model: gaussian-process }
          - { algorithm: cmaes, restart: true, model: quadratic }
        migration: { topology: full, every: 10, share_evaluations: {{isShared}} }
        allocation: adaptive
        stop: { evaluations: {{Budget}} }
        checkpoint_every: 200ms
        seed: 5
        """;

    [Fact]
    public async Task Models_that_learn_from_other_nodes_end_on_the_quiet_digest_after_a_kill()
    {
        var id = await Cluster.Submit(Trials.Write(Cluster.Folder, Job(isShared: true)));
        var before = await Cluster.WaitForEvaluations(id, Budget / 4);

        Cluster[await Cluster.Coordinator()].Kill();
        var result = await Cluster.Attach(id);

        await Trials.AssertSameAsQuiet(Job(isShared: true), result);
        Assert.Equal(3, before.Places.DistinctBy(place => place.Node).Count());
        Assert.True(Trials.Recoveries(result) > 0);
        Assert.NotEqual((string)(await Trials.Quiet(Job(isShared: false)))["digest"], (string)result["digest"]);
    }
}
