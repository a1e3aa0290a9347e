namespace Islands.Cluster.Tests;

public sealed class FitTests(SharedCluster shared) : OnSharedCluster(shared)
{
    [Fact]
    public async Task The_data_travel_to_the_nodes_and_give_the_fit_of_one_machine()
    {
        var rows = Enumerable.Range(0, 20_000).Select(t => $"{t},{t + (t % 7)}");
        File.WriteAllLines(Cluster.Folder["data.csv"], rows.Prepend("t,y"));
        Cluster.Folder.Write("fit.yaml", """
            problem:
              variables: { a: [-10, 10], b: [-10, 10] }
              fit: { data: data.csv, model: a + b * t, to: y }
            stop: { evaluations: 600 }
            seed: 1
            """);

        var alone = (await ToolProcess.Run(Cluster.Folder.Root, "run", "fit.yaml", "--json")).Json;
        var together = (await Cluster.Run("run", "fit.yaml", "--out", "together", "--json")).Json;

        Assert.Equal(19_998, (int)together["fit"]["degrees_of_freedom"]);
        Assert.Equal(alone["fit"].ToJsonString(), together["fit"].ToJsonString());
        Assert.Equal((string)alone["digest"], (string)together["digest"]);
    }
}
