namespace Islands.Library.Tests;

[StartsProcesses]
public sealed class SimulatorTests
{
    [Fact]
    public async Task A_job_with_a_simulator_gives_its_outputs_by_name_and_keeps_the_best_folder()
    {
        using var folder = new TempFolder();
        folder.Write("deck.tmpl", "heat = {{a}}\n");
        var job = folder.Write("job.yaml", """
            problem:
              variables: { a: [1, 2] }
              command: cat deck
              templates: { deck: deck.tmpl }
              outputs: { heat: }
              minimize: { cost: 2 * heat }
              subject_to: [heat >= 1.5]
            stop: { evaluations: 30 }
            seed: 1
            """);

        var result =
            await Optimizer.RunJobAsync(job, new() { Folder = folder["out"] }, null, TestContext.Current.CancellationToken);

        Assert.Equal((result.Best["a"], 2 * result.Best["a"]), (result.Outputs["heat"], result.Best.Value));
        Assert.Equal(["cost", "heat >= 1.5"], [.. result.ObjectiveNames, .. result.ConstraintNames]);
        Assert.Equal(
            FormattableString.Invariant($"heat = {result.Best["a"]}\n"), File.ReadAllText(folder["out/best/stdout.txt"]));
    }
}
